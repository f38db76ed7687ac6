import type { Answer, NumberedQuery } from '../../addon/model/protocol';
import { Need } from '../need';
import type { Selection } from '../selection/selection';
import type { WholeScope } from '../selection/whole-scope';
import { answer } from './answer';

interface Job {
  selection: Selection;
  need: Need;
  done: Promise<void>;
  answer?: Answer;
  /** Whether the page has been told to wait for it. */
  isAwaited: boolean;
}

/** The queries being answered. One that waits for values holds up no update: it goes on until the page asks again. */
export class QueryJobs {
  private jobs = new Map<number, Job>();

  /** `onAnswered` is called when there is an answer that the page has been told to wait for. */
  constructor(
    private readonly whole: WholeScope,
    private readonly onAnswered: () => void,
  ) {}

  /** Starts those that are not yet under way for this selection, and gives up any others. */
  start(queries: NumberedQuery[], selection: Selection): void {
    if (queries.length === 0) return;
    const before = this.jobs;
    this.jobs = new Map(
      queries.map((query) => {
        const known = before.get(query.id);
        return [
          query.id,
          known?.selection === selection ? known : this.run(query, selection),
        ];
      }),
    );
    for (const [id, job] of before) if (this.jobs.get(id) !== job) giveUp(job);
  }

  close(): void {
    for (const job of this.jobs.values()) giveUp(job);
  }

  /** The answers that need no fetch, or whose fetches have ended, and `null` for the others. */
  async collect(queries: NumberedQuery[]): Promise<(Answer | null)[]> {
    const jobs = queries.map(({ id }) => this.jobs.get(id)!);
    let timer;
    await Promise.race([
      Promise.all(jobs.map((job) => job.done)),
      new Promise((resolve) => (timer = setTimeout(resolve))),
    ]);
    clearTimeout(timer);
    return jobs.map((job, i) => {
      if (job.answer) this.jobs.delete(queries[i]!.id);
      else job.isAwaited = true;
      return job.answer ?? null;
    });
  }

  private run(query: NumberedQuery, selection: Selection): Job {
    const need = new Need();
    const job: Job = {
      selection,
      need,
      isAwaited: false,
      done: answer(selection, this.whole, query, need).then((found) => {
        job.answer = found;
        need.end();
        if (job.isAwaited) this.onAnswered();
      }),
    };
    return job;
  }
}

function giveUp(job: Job): void {
  job.isAwaited = false;
  job.need.handOver();
}
