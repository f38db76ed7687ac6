// A map of each older MapLibre in the peer range fits our signatures.
import type { Map as Map3 } from 'maplibre-gl-v3';
import type { Map as Map4 } from 'maplibre-gl-v4';
import type { Map as Map5 } from 'maplibre-gl-v5';
import { type TileSource, VectorDataView } from 'ember-vector-data-view/core';

declare const map: Map3 | Map4 | Map5;
declare const source: TileSource;

map.addSource('shops', source);
new VectorDataView({ map, layer: 'shops' });
