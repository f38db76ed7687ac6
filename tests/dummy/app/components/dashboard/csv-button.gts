import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { dropTask } from 'ember-concurrency';
import type { TrackedView } from 'ember-vector-data-view';
import type { LoadedDataset } from 'dummy/datasets/types';
import { downloadCsv } from 'dummy/utils/csv';
import { featureItems } from 'dummy/utils/feature-items';
import Icon from '../icon';

interface Arguments {
  view: TrackedView;
  dataset: LoadedDataset;
}

/** Downloads the features that are in view and pass the filters, highest KPI first. */
export default class CsvButton extends Component<{ Args: Arguments }> {
  download = dropTask(async () => {
    const { view, dataset } = this.args;
    const { measureLevel } = dataset;
    await view.settled();
    const { [measureLevel]: current, ...others } = view.coordinates!;

    const columns = featureItems(dataset).map((item) => ({
      ...item,
      isDefaultSort: item.name === current,
    }));
    const rows = await view.getRanking(columns);

    const header = ['id', ...columns.map(({ name }) => name)];
    downloadCsv(`${[dataset.name, ...Object.values(others)].join('-')}.csv`, [
      header,
      ...rows.map((row) => header.map((name) => row[name])),
    ]);
  });

  get isEmpty(): boolean {
    return this.args.view.count === 0;
  }

  <template>
    <button
      type="button"
      class="button"
      disabled={{this.isEmpty}}
      data-test="download"
      {{on "click" this.download.perform}}
    ><Icon @name="download" /> Download CSV</button>
  </template>
}
