import { array } from '@ember/helper';
import { on } from '@ember/modifier';
import { service } from '@ember/service';
import { waitForPromise } from '@ember/test-waiters';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { restartableTask } from 'ember-concurrency';
import type { WorkerService } from 'ember-vector-data-view';
import type { Pool } from 'ember-vector-data-view/core';
import type { ReadChoices } from 'ember-vector-data-view/read';
import OwnDashboard from 'dummy/components/own-dashboard';
import ReadingPanel from 'dummy/components/own/reading-panel';
import PageHeading from 'dummy/components/page-heading';
import type YourDataController from 'dummy/controllers/your-data';
import { dataUrl } from 'dummy/utils/data-files';
import { format } from 'dummy/utils/format';
import { readOwnTable, type Request } from 'dummy/utils/own-table';
import type { Boundaries } from 'dummy/utils/places';
import { type Reading, refused } from 'dummy/utils/reading';
import type { TableReader } from '../../workers/table-reader';

const allowDrop = (event: Event): void => event.preventDefault();

export default class YourData extends Component<{
  Args: { model: Boundaries; controller: YourDataController };
}> {
  @service declare worker: WorkerService;

  /** What is being read now. */
  @tracked request?: Request;
  @tracked progress = 0;

  private pool = this.createPool();

  read = restartableTask(async (request: Request) => {
    const { controller, model } = this.args;
    const stopping = new AbortController();
    this.request = request;
    this.progress = 0;
    try {
      const own = await waitForPromise(
        readOwnTable(this.pool, request, model, {
          signal: stopping.signal,
          onProgress: (share) => (this.progress = share),
        }),
      );
      controller.own = own;
      controller.reading = { ...own, ...request };
    } catch (error) {
      controller.reading = refused(request, error);
    } finally {
      stopping.abort();
      if (this.request === request) this.request = undefined;
    }
  });

  /** While a file is read again its fields stay, and show what was asked for. */
  get reading(): Reading | undefined {
    const { reading } = this.args.controller;
    if (!this.request) return reading;
    return this.request.file === reading?.file
      ? { ...reading, ...this.request }
      : undefined;
  }

  get summary(): string {
    const { own } = this.args.controller;
    if (!own)
      return 'A table of US counties or states becomes a dashboard. It never leaves this browser.';
    const all = this.args.model[own.geography].features.length;
    const places =
      own.geography === 'states' ? 'states and territories' : 'counties';
    return `${own.name} has rows for ${format(own.count)} of ${format(all)} ${places}.`;
  }

  get percent(): string {
    return `${Math.floor(this.progress * 100)}%`;
  }

  // Its worker ends with each file, which frees the memory, and at once on a cancel.
  private createPool(): Pool<TableReader> {
    return this.worker.pool<TableReader>('table-reader', {
      max: 1,
      idleTimeout: 0,
      killAfter: 0,
      owner: this,
    });
  }

  private open(file: File | undefined): void {
    if (file) void this.read.perform({ file, choices: {} });
  }

  drop = (event: DragEvent): void => {
    event.preventDefault();
    this.open(event.dataTransfer?.files[0]);
  };

  choose = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    this.open(input.files?.[0]);
    // Otherwise the same file, chosen again, would be no change.
    input.value = '';
  };

  useSample = restartableTask(async () => {
    const name = 'sample.csv';
    const blob = await waitForPromise(
      fetch(dataUrl(name)).then((response) => response.blob()),
    );
    this.open(new File([blob], name));
  });

  change = (choices: ReadChoices): void =>
    void this.read.perform({ file: this.reading!.file, choices });

  cancel = (): void => void this.read.cancelAll();

  <template>
    {{#let @controller.own as |own|}}
      <div
        class="own {{if own 'dashboard' 'page'}}"
        data-test="drop"
        {{on "dragover" allowDrop}}
        {{on "drop" this.drop}}
      >
        <div class="toolbar">
          <PageHeading @title="Your own data">
            <span role="status">{{this.summary}}</span>
          </PageHeading>
          {{#if this.request}}
            <div class="progress">
              <label>
                <span>Reading {{this.request.file.name}}</span>
                <span>{{this.percent}}</span>
                <progress value={{this.progress}}></progress>
              </label>
              <button
                type="button"
                class="button"
                data-test="cancel"
                {{on "click" this.cancel}}
              >Cancel</button>
            </div>
          {{/if}}
          <button
            type="button"
            class="button"
            data-test="sample"
            {{on "click" this.useSample.perform}}
          >Try a sample</button>
          <label class="button primary">
            Choose a file
            <input
              type="file"
              class="unseen"
              accept=".csv,.tsv,.txt,.xlsx,.parquet,.json,.ndjson,.jsonl,.gz,.zip"
              {{on "change" this.choose}}
            />
          </label>
          {{#if this.reading}}
            <ReadingPanel @reading={{this.reading}} @onChange={{this.change}} />
          {{/if}}
        </div>

        {{#if own}}
          {{! Each table gets a dashboard of its own, with no choices left from the last. }}
          {{#each (array own) as |one|}}
            <OwnDashboard @own={{one}} @boundaries={{@model}} />
          {{/each}}
          <p class="credits">Boundaries: US Census Bureau, via us-atlas. Sample:
            US Bureau of Labor Statistics, via vega-datasets.</p>
        {{else}}
          <div class="drop-zone">
            <b>Drop a CSV, Excel, Parquet or JSON file here</b>
            <p>One column names the place: a county's FIPS code, or a state's
              name, postal code or FIPS code. Others hold numbers, and one may
              hold a year or a date.</p>
          </div>
        {{/if}}
      </div>
    {{/let}}
  </template>
}
