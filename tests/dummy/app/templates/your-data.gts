import { array } from '@ember/helper';
import { on } from '@ember/modifier';
import { waitForPromise } from '@ember/test-waiters';
import Component from '@glimmer/component';
import { restartableTask } from 'ember-concurrency';
import OwnDashboard from 'dummy/components/own-dashboard';
import PageHeading from 'dummy/components/page-heading';
import type YourDataController from 'dummy/controllers/your-data';
import type { Boundaries } from 'dummy/routes/your-data';
import { dataUrl } from 'dummy/utils/data-files';
import type { Geography, Place } from 'dummy/utils/find-places';
import { messageOf } from 'dummy/utils/format';
import { readOwnTable } from 'dummy/utils/own-table';

const allowDrop = (event: Event): void => event.preventDefault();

export default class YourData extends Component<{
  Args: { model: Boundaries; controller: YourDataController };
}> {
  reading = restartableTask(async (file: Blob | Promise<Blob>) => {
    const placesIn = (name: Geography): Place[] =>
      this.shapesOf(name).features.map(({ properties }) => properties);
    const places = {
      counties: placesIn('counties'),
      states: placesIn('states'),
    };
    this.args.controller.own = await waitForPromise(
      Promise.resolve(file).then((one) => readOwnTable(one, places)),
    );
  });

  shapesOf = (geography: Geography): Boundaries[Geography] =>
    this.args.model[geography];

  // The page shows a failure.
  private read(file: Blob | Promise<Blob> | undefined): void {
    if (file) this.reading.perform(file).catch(() => {});
  }

  drop = (event: DragEvent): void => {
    event.preventDefault();
    this.read(event.dataTransfer?.files[0]);
  };

  choose = ({ target }: Event): void =>
    this.read((target as HTMLInputElement).files?.[0]);

  useSample = (): void =>
    this.read(fetch(dataUrl('sample.csv')).then((response) => response.blob()));

  <template>
    {{#let @controller.own as |own|}}
      <div
        class={{if own "dashboard" "page"}}
        data-test="drop"
        {{on "dragover" allowDrop}}
        {{on "drop" this.drop}}
      >
        <div class="toolbar">
          <PageHeading @title="Your own data">
            {{if
              own
              own.summary
              "A CSV file of US counties or states becomes a dashboard. It never leaves this browser."
            }}
          </PageHeading>
          <button
            type="button"
            class="button"
            data-test="sample"
            {{on "click" this.useSample}}
          >Try a sample</button>
          <label class="button primary">
            Choose a file
            <input
              type="file"
              class="unseen"
              accept=".csv,.tsv,.txt"
              {{on "change" this.choose}}
            />
          </label>
          {{#if this.reading.last.isError}}
            <p class="problem" role="alert">{{messageOf
                this.reading.last.error
              }}</p>
          {{/if}}
        </div>

        {{#if own}}
          {{! Each file gets a dashboard of its own, with no choices left from the last. }}
          {{#each (array own) as |one|}}
            <OwnDashboard
              @own={{one}}
              @shapes={{this.shapesOf one.geography}}
            />
          {{/each}}
          <p class="credits">Boundaries: US Census Bureau, via us-atlas. Sample:
            US Bureau of Labor Statistics, via vega-datasets.</p>
        {{else}}
          <div class="drop-zone">
            <b>Drop a CSV file here</b>
            <p>One column names the place: a county's FIPS code, or a state's
              name, postal code or FIPS code. Others hold numbers, and one may
              hold a year or a date.</p>
          </div>
        {{/if}}
      </div>
    {{/let}}
  </template>
}
