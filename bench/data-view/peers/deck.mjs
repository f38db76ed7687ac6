import { COORDINATE_SYSTEM, Deck, OrthographicView } from '@deck.gl/core';
import { ScatterplotLayer, SolidPolygonLayer } from '@deck.gl/layers';
import { config, createContainer } from '../map.mjs';
import { RADIUS } from '../scene.mjs';
import { fetchArray, fetchData, RGBA } from './arrays.mjs';

/** deck.gl by itself, with no map under it and no tiles. Its colours come from an accessor, or as a binary attribute. */
export async function deckPeer({ length, classify }, isBinary) {
  const classes = new Uint8Array(length);
  const layerOf = await (config.shape === 'points' ? pointLayers : polygonLayers)(classes, isBinary);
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
      deck.setProps({ layers: [layerOf({ id: 'layer', coordinateSystem: COORDINATE_SYSTEM.CARTESIAN, updateTriggers: { getFillColor: ++revision } })] });
      return answer;
    },
    draw() {
      deck.layerManager.updateLayers();
      deck.redraw();
    },
  };
}

const PACKED = new Uint32Array(Uint8Array.from(RGBA.flat()).buffer);

/** Returns a function that gives each item its row's colour, as a binary attribute. */
function binaryColors(classes, rows) {
  const packed = new Uint32Array(rows.length);
  return () => {
    for (let i = 0; i < rows.length; i++) packed[i] = PACKED[classes[rows[i]]];
    return { value: new Uint8ClampedArray(packed.buffer), size: 4 };
  };
}

async function pointLayers(classes, isBinary) {
  const getPosition = { value: Float32Array.from(await fetchArray('points', Float64Array)), size: 2 };
  const data = { length: classes.length, attributes: { getPosition } };
  const colors = binaryColors(classes, Uint32Array.from(classes.keys()));
  return (props) =>
    new ScatterplotLayer({
      ...props,
      getRadius: RADIUS,
      radiusUnits: 'pixels',
      ...(isBinary
        ? { data: { ...data, attributes: { getPosition, getFillColor: colors() } } }
        : { data, getFillColor: (_, { index }) => RGBA[classes[index]] }),
    });
}

async function polygonLayers(classes, isBinary) {
  const polygons = await (await fetchData('polygons')).json();
  const shared = { getPolygon: ({ rings }) => rings, data: polygons };
  if (!isBinary) return (props) => new SolidPolygonLayer({ ...props, ...shared, getFillColor: ({ row }) => RGBA[classes[row]] });

  // The same `data` with new attributes keeps the triangles.
  const colors = binaryColors(classes, Uint32Array.from(polygons.flatMap(({ row, rings }) => rings.flat().map(() => row))));
  return (props) => {
    polygons.attributes = { getFillColor: colors() };
    return new SolidPolygonLayer({ ...props, ...shared });
  };
}
