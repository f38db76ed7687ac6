import { tracked } from '@glimmer/tracking';
import { restartableTask, timeout } from 'ember-concurrency';
import type {
  Condition,
  Coordinates,
  FeatureId,
  Field,
  Filters,
} from 'ember-vector-data-view/core';
import type { Classification, LoadedDataset } from 'dummy/datasets/types';
import type { EngineName } from './map-engines';
import * as url from './url-params';

/** Browsers limit how often the URL may change, and playing or dragging would pass that. */
const QUIET_MS = 250;

export const ENGINES: { value: EngineName; label: string }[] = [
  { value: 'maplibre', label: 'MapLibre' },
  { value: 'mapbox', label: 'Mapbox' },
];

export const CLASSIFICATIONS: { value: Classification; label: string }[] = [
  { value: 'jenks', label: 'Natural breaks' },
  { value: 'quantile', label: 'Quantiles' },
  { value: 'equal', label: 'Equal intervals' },
  { value: 'zscore', label: 'Standard deviations' },
  { value: 'fixed', label: 'Fixed breaks' },
];

/** What a person has chosen. A change holds at once, and reaches the URL when they pause. */
export class DashboardState {
  @tracked private unsaved: Partial<url.Params> = {};
  private dataset: LoadedDataset;
  private params: url.Params;

  constructor(dataset: LoadedDataset, params: url.Params) {
    this.dataset = dataset;
    this.params = params;
  }

  get coordinates(): Coordinates {
    const { dict, defaults } = this.dataset;
    return url.readKpi(this.read('kpi'), dict, defaults);
  }

  get kpi(): Field {
    return { property: 'data', filter: this.coordinates };
  }

  /** The KPI's member of the dataset's `measureLevel`. */
  get measure(): string {
    return String(this.coordinates[this.dataset.measureLevel]);
  }

  get filters(): Filters {
    return {
      range: url.readRange(this.read('range')),
      states: url.readStates(this.read('states')),
    };
  }

  get selected(): FeatureId | null {
    return this.read('selected') || null;
  }

  get classification(): Classification {
    return url.readChoice(this.read('classes'), CLASSIFICATIONS);
  }

  get engine(): EngineName {
    return url.readChoice(this.read('engine'), ENGINES);
  }

  get camera(): url.Camera | null {
    return url.readCamera(this.read('at'));
  }

  setKpi = ({ filter }: Field): void => {
    const { dict, measureLevel } = this.dataset;
    const coordinates = { ...this.coordinates, ...(filter as Coordinates) };
    // A range of minutes says nothing about a count of flights.
    if (coordinates[measureLevel] !== this.measure) this.write('range', '');
    this.write('kpi', url.writeKpi(coordinates, dict));
  };

  setFilter = (conditions: readonly Condition[], key: string): void => {
    if (key === 'range') this.write(key, url.writeRange(conditions));
    if (key === 'states') this.write(key, url.writeStates(conditions));
  };

  select = (id: FeatureId | null): void =>
    this.write('selected', String(id ?? ''));

  setClassification = (name: Classification): void =>
    this.write('classes', name);

  setEngine = (name: EngineName): void => this.write('engine', name);

  setCamera = (camera: url.Camera | null): void =>
    this.write('at', url.writeCamera(camera));

  private read(name: keyof url.Params): string {
    return this.unsaved[name] ?? String(this.params[name] ?? '');
  }

  private write(name: keyof url.Params, text: string): void {
    this.unsaved = { ...this.unsaved, [name]: text };
    void this.save.perform();
  }

  private save = restartableTask(async () => {
    await timeout(QUIET_MS);
    Object.assign(this.params, this.unsaved);
    this.unsaved = {};
  });
}
