import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { dropTask } from 'ember-concurrency';
import type { TrackedView } from 'ember-vector-data-view';
import type { LoadedDataset } from 'dummy/datasets/types';
import { downloadCsv } from 'dummy/utils/csv';
import Icon from '../icon';

interface Arguments {
  view: TrackedView;
  dataset: LoadedDataset;
}

/** Downloads the features that are in view and pass the filters, highest KPI first. */
export default class CsvButton extends Component<{ Args: Arguments }> {
  download = dropTask(async () => {
    const { view, dataset } = this.args;
    const { dict, measureLevel, placeProperties } = dataset;
    await view.settled();
    const { [measureLevel]: current, ...others } = view.coordinates!;

    // A ranking brings only these columns to the page, and not each feature's whole cube.
    const columns = [
      ...['name', ...placeProperties].map((name) => ({ name, property: name })),
      ...dict[measureLevel]!.map((name) => ({
        name,
        property: 'data',
        filter: { ...others, [measureLevel]: name },
        isDefaultSort: name === current,
      })),
    ];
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
