import type { FeatureId } from 'ember-vector-data-view/core';
import type { Classification } from 'dummy/datasets/types';
import type { EngineName } from './map-engines';

export const PARAM_NAMES = ['state', 'selected', 'classes', 'engine'] as const;

/** Empty text stands for the default, and is left out of the URL. */
export type Params = Record<(typeof PARAM_NAMES)[number], string>;

export const ENGINES: { value: EngineName; label: string }[] = [
  { value: 'maplibre', label: 'MapLibre' },
  { value: 'mapbox', label: 'Mapbox' },
];

export const CLASSIFICATIONS: { value: Classification; label: string }[] = [
  { value: 'fixed', label: 'Fixed breaks' },
  { value: 'quantile', label: 'Quantiles' },
  { value: 'jenks', label: 'Natural breaks' },
  { value: 'equal', label: 'Equal intervals' },
  { value: 'zscore', label: 'Standard deviations' },
];

/** Whatever cannot be read falls back on the first choice. */
const choiceIn = <Choice extends string>(
  choices: readonly { value: Choice }[],
  text: string,
): Choice => (choices.find(({ value }) => value === text) ?? choices[0]!).value;

/** What a person has chosen, as query parameters. The view's own choices are one of them. */
export class DashboardState {
  private params: Params;

  constructor(params: Params) {
    this.params = params;
  }

  get view(): string {
    return this.params.state;
  }

  get selected(): FeatureId | null {
    return this.params.selected || null;
  }

  get classification(): Classification {
    return choiceIn(CLASSIFICATIONS, this.params.classes);
  }

  get engine(): EngineName {
    return choiceIn(ENGINES, this.params.engine);
  }

  setView = (state: string): void => void (this.params.state = state);
  select = (id: FeatureId | null): void =>
    void (this.params.selected = String(id ?? ''));
  setClassification = (name: Classification): void =>
    void (this.params.classes = name);
  setEngine = (name: EngineName): void => void (this.params.engine = name);
}
