import { waitForPromise } from '@ember/test-waiters';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { restartableTask } from 'ember-concurrency';
import { modifier } from 'ember-modifier';
import type { Map as MapInstance, StyleSpecification } from 'maplibre-gl';
import { type Bounds, CONTIGUOUS_STATES, FRAME } from 'dummy/utils/base-map';
import { messageOf } from 'dummy/utils/format';
import { loadEngine, type EngineName } from 'dummy/utils/map-engines';

interface Arguments {
  engine: EngineName;
  style: StyleSpecification;
  bounds?: Bounds;
  /** Called with a map once its layers exist, and with `null` before it goes. */
  onMap: (map: MapInstance | null) => void;
}

/** Owns a map: makes it with the chosen engine, keeps its size and style current, and removes it. */
export default class MapCanvas extends Component<{ Args: Arguments }> {
  @tracked private map: MapInstance | null = null;
  private engine?: EngineName;
  private style?: StyleSpecification;

  // It runs for as long as the map lives, so that one `finally` cleans up however it ends.
  show = restartableTask(async (container: HTMLElement, name: EngineName) => {
    // Tracked state may not change during the render that asked for this.
    await Promise.resolve();
    this.share(null);
    const engine = await waitForPromise(loadEngine(name));
    this.style = this.args.style;
    const map = new engine.Map({
      container,
      style: this.style,
      bounds: this.args.bounds ?? CONTIGUOUS_STATES,
      fitBoundsOptions: FRAME,
      maxZoom: 10,
      attributionControl: false,
      trackResize: false,
      // The page has no compass to turn the map back with.
      dragRotate: false,
      touchPitch: false,
    });
    const resizing = new ResizeObserver(() => map.resize());
    try {
      map.touchZoomRotate.disableRotation();
      map.keyboard.disableRotation();
      resizing.observe(container);
      await waitForPromise(
        new Promise((resolve) => {
          void map.once('style.load', resolve);
          void map.once('remove', resolve);
        }),
      );
      this.share(map);
      await new Promise(() => {});
    } finally {
      resizing.disconnect();
      map.remove();
    }
  });

  private share(map: MapInstance | null): void {
    this.map = map;
    this.args.onMap(map);
  }

  followEngine = modifier((container: HTMLElement, [name]: [EngineName]) => {
    if (name === this.engine) return;
    this.engine = name;
    // The template shows a failure, such as a browser without WebGL.
    this.show.perform(container, name).catch(() => {});
  });

  followStyle = modifier((_: Element, [style]: [StyleSpecification]) => {
    if (this.map && style !== this.style)
      this.map.setStyle((this.style = style));
  });

  <template>
    <div
      class="map-canvas"
      {{this.followEngine @engine}}
      {{this.followStyle @style}}
    ></div>
    {{#if this.show.last.isError}}
      <p class="map-failure" role="alert">
        The map did not start.
        {{messageOf this.show.last.error}}
      </p>
    {{/if}}
  </template>
}
