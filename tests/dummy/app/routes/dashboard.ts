import Route from '@ember/routing/route';
import { tileSource, type Dictionary } from 'ember-vector-data-view/core';
import type { Dataset, LoadedDataset } from 'dummy/datasets/types';
import { dataUrl, fetchJson } from 'dummy/utils/data-files';
import { PARAM_NAMES } from 'dummy/utils/url-params';

/** The base of the routes that show a dataset. */
export default abstract class DashboardRoute extends Route<LoadedDataset> {
  protected abstract dataset: Dataset;

  // A pan or a drag is no step that the Back button should undo.
  queryParams = Object.fromEntries(
    PARAM_NAMES.map((name) => [name, { replace: true }]),
  );

  async model(): Promise<LoadedDataset> {
    const url = dataUrl(`${this.dataset.name}/tiles.json`);
    // The view finds the dictionary by itself. We want it sooner, to check the URL against it.
    const [source, { dict, attribution }] = await Promise.all([
      tileSource(url),
      fetchJson<{ dict: Dictionary; attribution: string }>(url),
    ]);
    return { ...this.dataset, source, dict, attribution };
  }
}
