import Route from '@ember/routing/route';
import type { Dictionary } from 'ember-vector-data-view/core';
import { dataUrl, fetchJson } from 'dummy/utils/data-files';

export interface FlightTiles {
  dict: Dictionary;
  attribution: string;
}

export default class PoolRoute extends Route<FlightTiles> {
  model(): Promise<FlightTiles> {
    return fetchJson(dataUrl('delays/tiles.json'));
  }
}
