import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import type { TOC } from '@ember/component/template-only';
import type { Map as MapInstance } from 'maplibre-gl';
import { type Bounds, CONTIGUOUS_STATES, FRAME } from 'dummy/utils/base-map';
import Icon from '../icon';

const zoomBy = (map: MapInstance, steps: number): void =>
  void map.zoomTo(map.getZoom() + steps);
const reframe = (map: MapInstance, bounds: Bounds | undefined): void =>
  void map.fitBounds(bounds ?? CONTIGUOUS_STATES, { ...FRAME, duration: 400 });

const CameraControls: TOC<{ Args: { map: MapInstance; bounds?: Bounds } }> =
  <template>
    <div class="camera-controls">
      <button
        type="button"
        aria-label="Zoom in"
        {{on "click" (fn zoomBy @map 1)}}
      ><Icon @name="plus" /></button>
      <button
        type="button"
        aria-label="Zoom out"
        {{on "click" (fn zoomBy @map -1)}}
      ><Icon @name="minus" /></button>
      <button
        type="button"
        aria-label={{if
          @bounds
          "Show all the data"
          "Show the contiguous states"
        }}
        {{on "click" (fn reframe @map @bounds)}}
      ><Icon @name="frame" /></button>
    </div>
  </template>;

export default CameraControls;
