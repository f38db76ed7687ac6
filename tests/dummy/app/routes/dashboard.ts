import Route from '@ember/routing/route';
import { tileSource } from 'ember-vector-data-view/core';
import type { Dataset, LoadedDataset } from 'dummy/datasets/types';
import { dataUrl } from 'dummy/utils/data-files';
import { PARAM_NAMES } from 'dummy/utils/dashboard-state';

/** The base of the routes that show a dataset. */
export default abstract class DashboardRoute extends Route<LoadedDataset> {
  protected abstract dataset: Dataset;

  // A pan or a drag is no step that the Back button should undo.
  queryParams = Object.fromEntries(
    PARAM_NAMES.map((name) => [name, { replace: true }]),
  );

  async model(): Promise<LoadedDataset> {
    const url = dataUrl(`${this.dataset.name}/tiles.json`);
    const source = await tileSource(url);
    return { ...this.dataset, source, attribution: source.attribution };
  }
}
