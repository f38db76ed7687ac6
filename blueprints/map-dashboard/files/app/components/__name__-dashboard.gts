<% const isMapbox = engine.name === 'mapbox-gl', isOld = isMapbox || engine.major < 6, gl = isOld ? (isMapbox ? 'mapboxgl.' : 'maplibregl.') : ''; if (viewArguments.length) { %>import { hash } from '@ember/helper';
<% } %>import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { modifier } from 'ember-modifier';
import { VectorDataView } from 'ember-vector-data-view';
import type { TileSource } from 'ember-vector-data-view/core';
<% if (isOld) { %>import <%= gl.slice(0, -1) %> from '<%= engine.name %>';
<% } else { %>import { <%= tileSet.isArchive ? 'addProtocol, ' : '' %>Map, setWorkerUrl } from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
<% } %>import '<%= engine.name %>/dist/<%= engine.name %>.css';
<% if (tileSet.isArchive) { %>import { Protocol } from 'pmtiles';
<% } if (!isOld || tileSet.isArchive) { %>
<% } if (!isOld) { %>setWorkerUrl(workerUrl);
<% } if (tileSet.isArchive) { %><%= gl %>addProtocol('pmtiles', new Protocol().tile);
<% } if (kpiProperty) { %>
const FIRST_KPI = {
  property: <%= literal(kpiProperty) %>,<% if (firstMembers.length) { %>
  filter: { <%= firstMembers.join(', ') %> },<% } %>
};
<% } %>
interface Signature {
  Args: {
    source: TileSource;
    state: string;
    onStateChange: (state: string) => void;
  };
}

export default class <%= classifiedModuleName %>Dashboard extends Component<Signature> {
  @tracked map?: <%= gl %>Map;

  drawMap = modifier((container: HTMLElement) => {
    const map = new <%= gl %>Map({
      container,
      // To have a base map, give the URL of its style here.
      style: { version: 8, sources: {}, layers: [] },
      bounds: [<%= tileSet.bounds.join(', ') %>],
      fitBoundsOptions: { padding: 16, maxZoom: 14 },<% if (tileSet.minzoom > 0) { %>
      minZoom: <%= tileSet.minzoom %>,<% } %>
    });
    map.on('load', () => {
      map.addSource('<%= dasherizedModuleName %>', this.args.source);
      map.addLayer({
        id: '<%= dasherizedModuleName %>',
        type: '<%= layerType %>',
        source: '<%= dasherizedModuleName %>',
        'source-layer': <%= literal(tileSet.layer) %>,
        paint: { <%= paint %> },
      });
      this.map = map;
    });
    return () => map.remove();
  });

  <template>
    <div class="map-dashboard">
      <div class="map-dashboard-map" {{this.drawMap}}></div>
      <VectorDataView
        @map={{this.map}}
        @layer="<%= dasherizedModuleName %>"<% for (const line of viewArguments) { %>
        <%= line %><% } %>
        @state={{@state}}
        @onStateChange={{@onStateChange}}
        as |dashboard|
      >
<% if (beside.length) { %>        <div class="map-dashboard-beside"><% for (const line of beside) { %>
          <%= line %><% } %>
        </div>
<% } for (const row of rows) { %>        <div class="map-dashboard-row"><% for (const line of row) { %>
          <%= line %><% } %>
        </div>
<% } %>        <%= tooltip %>
      </VectorDataView>
    </div>
  </template>
}
