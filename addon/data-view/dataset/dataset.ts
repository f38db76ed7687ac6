import type { Table, ViewOptions } from '../../model/types';
import type { LayerSource } from '../source/layer-source';
import type { ViewState } from '../view-state';
import { DatasetWorker } from './dataset-worker';

/** A layer that draws a dataset. */
export interface Binding {
  source: LayerSource;
  /** Called when the table, the KPI, the filters or the style have changed. */
  onChange(): void;
}

/** What any number of layers, on any maps, have in common: the table, the KPI and the filters, and one worker. It ends with its last binding. */
export class Dataset {
  readonly worker: DatasetWorker;
  private readonly bindings = new Set<Binding>();

  constructor(
    readonly state: ViewState,
    workerUrl?: ViewOptions['workerUrl'],
  ) {
    this.worker = new DatasetWorker(workerUrl);
  }

  /** Returns a function that ends the binding. */
  bind(binding: Binding): () => void {
    const { bindings, state, worker } = this;
    bindings.add(binding);
    return () => {
      bindings.delete(binding);
      const [next] = bindings;
      if (!next) worker.end();
      else if (state.source === binding.source) state.source = next.source;
    };
  }

  setTable(table: Table | null): void {
    this.state.setTable(table);
    for (const { source } of this.bindings) source.properties = [];
  }

  /** Tells every binding of what the setters have changed, if anything. */
  commit(): void {
    if (!this.state.commit()) return;
    for (const binding of this.bindings) binding.onChange();
  }
}
