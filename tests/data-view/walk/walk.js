import { once } from '../../helpers/maps';
import {
  cellOf,
  COLORS,
  dataOf,
  DICT,
  LABELS,
  lngLatOf,
  SCREEN,
  SITES,
} from './world';

const CHANGES = ['kpi', 'filter', 'nulls', 'style', 'camera', 'hide', 'data'];

const fieldOf = (cell) =>
  cell ? { property: 'data', filter: cell } : { property: 'staff' };
const styleOf = (breaks) =>
  breaks
    ? { breaks, colors: COLORS }
    : { classify: 'equal', classes: 3, colors: COLORS };

/** Makes seeded changes to a map, its view and its server, and notes each in `world`. */
export class Walk {
  log = [];
  #seed;
  /** What the server does before it answers. */
  #delay;

  constructor(seed) {
    this.#seed = seed;
    this.world = {
      squares: this.#someSquares(),
      edition: 0,
      cell: { year: '2020', kpi: 'sold' },
      least: { staff: null, kpi_value: null },
      filterNulls: false,
      breaks: [0, 30, 70, 100],
      camera: { x: 1, y: 1, zoom: 2 },
      isHidden: false,
    };
  }

  /** `show` is as `forEachMap` gives it. */
  async start(show) {
    const { squares, camera, cell, breaks } = this.world;
    const shown = await show(
      {
        source: { type: 'geojson', data: dataOf(squares) },
        size: [SCREEN, SCREEN],
        center: lngLatOf(camera),
        zoom: camera.zoom,
      },
      {
        table: this.#table(),
        measures: Object.fromEntries(
          Object.entries(LABELS).map(([name, label]) => [name, { label }]),
        ),
        kpi: fieldOf(cell),
        style: styleOf(breaks),
      },
    );
    return Object.assign(this, shown);
  }

  below(limit) {
    this.#seed = (this.#seed * 48_271) % 2_147_483_647;
    return Math.floor((this.#seed / 2_147_483_647) * limit);
  }

  /** A few changes, in one tick or with a frame between them. */
  async change() {
    for (let left = 1 + this.below(3); left > 0; left--) {
      this.#take(this.#oneOf(CHANGES));
      if (this.below(2)) await this.#frame();
    }
  }

  /** The same, while the server keeps the view waiting. */
  async changeWhileLoading() {
    const [asked, gate] = [Promise.withResolvers(), Promise.withResolvers()];
    this.#refetch('slow fetch', () => {
      asked.resolve();
      return gate.promise;
    });
    await asked.promise;
    await this.change();
    if (this.world.isHidden) this.#take('hide');
    this.mendServer();
    gate.resolve();
  }

  breakServer() {
    this.#refetch('failed fetch', () => Promise.reject(new Error('503')));
  }

  mendServer() {
    this.log.push('server answers');
    this.#delay = undefined;
  }

  /** Makes the view ask the server, for a new edition of its table. */
  #refetch(name, delay) {
    this.log.push(name);
    this.#delay = delay;
    this.world.edition++;
    this.view.setTable(this.#table());
    if (this.world.isHidden) this.#take('hide');
    while (!this.world.cell) this.#take('kpi');
  }

  #table() {
    const { edition } = this.world;
    const load = async ({ cells, ids }) => {
      await this.#delay?.();
      return cells.map((cell) => ids.map((id) => cellOf(edition, id, cell)));
    };
    return { dict: DICT, load };
  }

  #take(change) {
    const { map, view, world } = this;
    this.log.push(change);
    switch (change) {
      case 'kpi':
        world.cell = this.below(5)
          ? { year: this.#oneOf(DICT.year), kpi: this.#oneOf(DICT.kpi) }
          : null;
        return view.setKPI(fieldOf(world.cell));
      case 'filter': {
        const property = this.#oneOf(Object.keys(world.least));
        const value = (world.least[property] = this.#oneOf([null, 20, 50]));
        const conditions = value ? [{ property, op: '>=', value }] : [];
        return view.setFilter(conditions, property);
      }
      case 'nulls':
        return view.setFilterNulls((world.filterNulls = !world.filterNulls));
      case 'style':
        world.breaks = this.#oneOf([
          null,
          null,
          [0, 30, 70, 100],
          [10, 20, 50, 60],
        ]);
        return view.setStyle(styleOf(world.breaks));
      case 'camera': {
        const [x, y] = [0, 0].map(() => this.below(20) * 4 - 39);
        world.camera = { x, y, zoom: 2 + this.below(3) };
        return map.jumpTo({
          center: lngLatOf({ x, y }),
          zoom: world.camera.zoom,
        });
      }
      case 'hide':
        world.isHidden = !world.isHidden;
        return map.setLayoutProperty(
          'layer',
          'visibility',
          world.isHidden ? 'none' : 'visible',
        );
      case 'data':
        world.squares = this.below(3)
          ? this.#someSquares()
          : world.squares.toReversed();
        return map.getSource('source').setData(dataOf(world.squares));
    }
  }

  #frame() {
    this.log.push('frame');
    this.map.triggerRepaint();
    return once(this.map, 'render');
  }

  #oneOf(list) {
    return list[this.below(list.length)];
  }

  #someSquares() {
    return SITES.filter(() => this.below(4)).map((site) => ({
      ...site,
      staff: this.below(6) ? this.below(100) : null,
    }));
  }
}
