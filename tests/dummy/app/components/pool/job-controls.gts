import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import type { BootstrapJob, Thread } from 'dummy/utils/bootstrap-job';
import { format, messageOf, milliseconds } from 'dummy/utils/format';
import Switch from '../switch';

const THREADS: { value: Thread; label: string }[] = [
  { value: 'pool', label: 'In the pool' },
  { value: 'page', label: "On the page's thread" },
];

const RESAMPLES = [1_000, 50_000, 200_000].map((value) => ({
  value,
  label: format(value),
}));

/** Chooses how the job runs, starts and cancels it, and shows how far it is. */
export default class JobControls extends Component<{
  Args: { job: BootstrapJob };
}> {
  @tracked thread: Thread = 'pool';
  @tracked resamples = 50_000;

  get progress(): number {
    const { estimates, airports } = this.args.job;
    return estimates.length / (airports.length || 1);
  }

  get status(): string {
    const { run, estimates, airports, elapsed } = this.args.job;
    const done = `${estimates.length} of ${airports.length} airports`;
    if (!run.last) return 'Ready.';
    if (run.last.isCanceled) return `Cancelled after ${done}.`;
    if (run.last.isError) return messageOf(run.last.error);
    if (airports.length === 0) return 'Reading the airports…';
    return `${run.isRunning ? '' : 'Finished '}${done} in ${milliseconds(elapsed)}.`;
  }

  setThread = (thread: Thread): void => {
    this.thread = thread;
  };

  setResamples = (resamples: number): void => {
    this.resamples = resamples;
  };

  toggle = (): void => {
    const { run } = this.args.job;
    if (run.isRunning) void run.cancelAll();
    // The status shows a failure.
    else run.perform(this.thread, this.resamples).catch(() => {});
  };

  <template>
    <section class="panel job">
      <h2>The job</h2>
      <div class="actions">
        <div>
          <p aria-hidden="true">Where it runs</p>
          <Switch
            @label="Where it runs"
            @options={{THREADS}}
            @value={{this.thread}}
            @onChange={{this.setThread}}
            disabled={{@job.run.isRunning}}
          />
        </div>
        <div>
          <p aria-hidden="true">Resamples an airport</p>
          <Switch
            @label="Resamples an airport"
            @options={{RESAMPLES}}
            @value={{this.resamples}}
            @onChange={{this.setResamples}}
            disabled={{@job.run.isRunning}}
          />
        </div>
        <button
          type="button"
          class="button primary"
          data-test="run"
          {{on "click" this.toggle}}
        >
          {{if @job.run.isRunning "Cancel" "Run"}}
        </button>
      </div>
      <progress value={{this.progress}} aria-label="Airports done"></progress>
      <p data-test="status">{{this.status}}</p>
    </section>
  </template>
}
