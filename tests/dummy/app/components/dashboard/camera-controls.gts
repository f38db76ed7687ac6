import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { modifier } from 'ember-modifier';
import type { LngLatBoundsLike, Map as MapInstance } from 'maplibre-gl';
import onMap from 'dummy/modifiers/on-map';
import { writeCamera, type Camera } from 'dummy/utils/url-params';
import Icon from '../icon';

const CONTIGUOUS_STATES: LngLatBoundsLike = [-125, 24.4, -66.8, 49.5];

interface Arguments {
  map: MapInstance;
  /** `null` frames the contiguous states. */
  camera: Camera | null;
  onChange: (camera: Camera | null) => void;
}

const cameraOf = (map: MapInstance): Camera => ({
  center: map.getCenter().wrap().toArray(),
  zoom: Math.max(0, map.getZoom()),
});

/** Zoom buttons, and the two-way link between `@camera` and the map. */
export default class CameraControls extends Component<{ Args: Arguments }> {
  /** Where the map was last put or seen, to tell news from an echo. */
  private known?: string;
  /** The map's own position then. A resize ends with `moveend` too, though nothing moved. */
  private position?: string;
  private isPlacing = false;

  follow = modifier((_: Element, [camera]: [Camera | null]) => {
    if (writeCamera(camera) !== this.known) this.place();
  });

  place = (): void => {
    const { map, camera } = this.args;
    this.known = writeCamera(camera);
    this.isPlacing = true;
    if (camera) map.jumpTo(camera);
    else map.fitBounds(CONTIGUOUS_STATES, { padding: 16, animate: false });
    this.isPlacing = false;
    this.position = writeCamera(cameraOf(map));
  };

  reframe = (): void => {
    if (!this.args.camera) this.place();
  };

  report = (): void => {
    const { map, onChange } = this.args;
    const camera = cameraOf(map);
    if (this.isPlacing || writeCamera(camera) === this.position) return;
    this.known = this.position = writeCamera(camera);
    onChange(camera);
  };

  zoomBy = (steps: number): void => {
    const { map } = this.args;
    map.zoomTo(map.getZoom() + steps);
  };

  <template>
    <div
      class="camera-controls"
      {{this.follow @camera}}
      {{onMap @map "moveend" this.report}}
      {{onMap @map "resize" this.reframe}}
    >
      <button
        type="button"
        aria-label="Zoom in"
        {{on "click" (fn this.zoomBy 1)}}
      >
        <Icon @name="plus" />
      </button>
      <button
        type="button"
        aria-label="Zoom out"
        {{on "click" (fn this.zoomBy -1)}}
      >
        <Icon @name="minus" />
      </button>
      <button
        type="button"
        aria-label="Show the contiguous states"
        {{on "click" (fn @onChange null)}}
      >
        <Icon @name="frame" />
      </button>
    </div>
  </template>
}
