import type { TOC } from '@ember/component/template-only';
import type { PoolStats } from 'ember-vector-data-view/core';
import { milliseconds } from 'dummy/utils/format';

interface Signature {
  Args: { stats: PoolStats; crashes: number };
  Blocks: { default: [] };
}

const Statistics: TOC<Signature> = <template>
  <section class="panel statistics">
    <h2>The pool</h2>
    <dl>
      <div><dt>Workers</dt><dd>{{@stats.workers}}</dd></div>
      <div><dt>Busy</dt><dd>{{@stats.busy}}</dd></div>
      <div><dt>Crashes</dt><dd data-test="crashes">{{@crashes}}</dd></div>
      <div><dt>Queued</dt><dd data-test="queued">{{@stats.queued}}</dd></div>
      <div><dt>Done</dt><dd data-test="done">{{@stats.done}}</dd></div>
      <div><dt>Cancelled</dt><dd>{{@stats.cancelled}}</dd></div>
      <div><dt>Failed</dt><dd>{{@stats.failed}}</dd></div>
      <div><dt>Mean wait</dt><dd>{{milliseconds @stats.waitTime.avg}}</dd></div>
      <div><dt>Mean run</dt><dd>{{milliseconds @stats.runTime.avg}}</dd></div>
    </dl>
    <p>A crashed worker is replaced and its task is tried again, so no airport
      is lost.</p>
    {{yield}}
  </section>
</template>;

export default Statistics;
