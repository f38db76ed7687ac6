import { service } from '@ember/service';
import Component from '@glimmer/component';
import { cached } from '@glimmer/tracking';
import type { Map as MapInstance, StyleSpecification } from 'maplibre-gl';
import type ThemeService from 'dummy/services/theme';
import { type Bounds, type Drawn, mapStyle } from 'dummy/utils/base-map';
import type { EngineName } from 'dummy/utils/map-engines';
import CameraControls from './dashboard/camera-controls';
import MapCanvas from './dashboard/map-canvas';

interface Signature {
  Args: {
    drawn: Drawn;
    /** Where the map opens, if not on the contiguous states. */
    bounds?: Bounds;
    engine?: EngineName;
    map: MapInstance | null;
    onMap: (map: MapInstance | null) => void;
  };
  Blocks: { default: [map: MapInstance] };
}

/** A map of the states and one more layer, in the page's theme, with its zoom buttons. */
export default class MapPanel extends Component<Signature> {
  @service declare theme: ThemeService;

  @cached get style(): StyleSpecification {
    return mapStyle(this.args.drawn, this.theme.name);
  }

  <template>
    <div class="map">
      <MapCanvas
        @engine={{if @engine @engine "maplibre"}}
        @bounds={{@bounds}}
        @style={{this.style}}
        @onMap={{@onMap}}
      />
      {{#if @map}}
        <CameraControls @map={{@map}} @bounds={{@bounds}} />
        {{yield @map}}
      {{/if}}
    </div>
  </template>
}
