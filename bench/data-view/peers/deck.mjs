import { COORDINATE_SYSTEM, Deck, OrthographicView } from '@deck.gl/core';
import { ScatterplotLayer, SolidPolygonLayer } from '@deck.gl/layers';
import { config, createContainer } from '../map.mjs';
import { RADIUS } from '../scene.mjs';
import { fetchArray, fetchData, RGBA } from './arrays.mjs';

/** deck.gl by itself, with no map under it and no tiles. Its colours come from an accessor, or as a binary attribute. */
export async function deckPeer({ length, classify }, isBinary) {
  const classes = new Uint8Array(length);
  const layerOf = await (
    config.shape === 'points' ? pointLayers : polygonLayers
  )(classes, isBinary);
  let deck;
  await new Promise((onLoad) => {
    deck = new Deck({
      parent: createContainer(),
      views: new OrthographicView(),
      initialViewState: { target: [0, 0, 0], zoom: 0 },
      // The maps do not multisample either.
      deviceProps: { webgl: { antialias: false } },
      onLoad,
    });
  });

  let revision = 0;
  return {
    gl: deck.device.gl,
    update(choice) {
      const answer = classify(choice, classes);
      deck.setProps({
        layers: [
          layerOf({
            id: 'layer',
            coordinateSystem: COORDINATE_SYSTEM.CARTESIAN,
            updateTriggers: { getFillColor: ++revision },
          }),
        ],
      });
      return answer;
    },
    draw() {
      deck.layerManager.updateLayers();
      deck.redraw();
    },
  };
}

const PACKED = new Uint32Array(Uint8Array.from(RGBA.flat()).buffer);

async function pointLayers(classes) {
  const getPosition = {
    value: Float32Array.from(await fetchArray('points', Float64Array)),
    size: 2,
  };
  const data = { length: classes.length, attributes: { getPosition } };
  const getFillColor = (_, { index }) => RGBA[classes[index]];
  return (props) =>
    new ScatterplotLayer({
      ...props,
      data,
      getFillColor,
      getRadius: RADIUS,
      radiusUnits: 'pixels',
    });
}

async function polygonLayers(classes, isBinary) {
  const polygons = await (await fetchData('polygons')).json();
  if (isBinary) return binaryPolygonLayers(polygons, classes);
  const accessors = {
    getPolygon: ({ rings }) => rings,
    getFillColor: ({ row }) => RGBA[classes[row]],
  };
  return (props) =>
    new SolidPolygonLayer({ ...props, ...accessors, data: polygons });
}

/** For polygons with no holes. The same `data` with a new attribute keeps its triangles. */
function binaryPolygonLayers(polygons, classes) {
  const rows = Uint32Array.from(
    polygons.flatMap(({ row, rings: [ring] }) => ring.map(() => row)),
  );
  const startIndices = [0];
  for (const { rings } of polygons)
    startIndices.push(startIndices.at(-1) + rings[0].length);
  const getPolygon = {
    value: Float32Array.from(polygons.flatMap(({ rings }) => rings[0].flat())),
    size: 2,
  };
  const data = { length: polygons.length, startIndices };
  const colors = new Uint32Array(rows.length);
  return (props) => {
    for (let i = 0; i < rows.length; i++) colors[i] = PACKED[classes[rows[i]]];
    data.attributes = {
      getPolygon,
      getFillColor: { value: new Uint8ClampedArray(colors.buffer), size: 4 },
    };
    return new SolidPolygonLayer({
      ...props,
      data,
      _normalize: false,
      positionFormat: 'XY',
    });
  };
}
