import { service } from '@ember/service';
import Component from '@glimmer/component';
import type { WorkerService } from 'ember-vector-data-view';
import PageHeading from 'dummy/components/page-heading';
import Cancel from 'dummy/components/workers/cancel';
import Channel from 'dummy/components/workers/channel';
import Request from 'dummy/components/workers/request';
import Stream from 'dummy/components/workers/stream';
import Subscription from 'dummy/components/workers/subscription';

export default class Workers extends Component {
  @service declare worker: WorkerService;

  <template>
    <div class="page">
      <div class="toolbar">
        <PageHeading @title="The worker service">
          Each card starts real workers. They end with the component that owns
          them.
        </PageHeading>
        <p class="alive">Workers alive <b>{{this.worker.activeCount}}</b></p>
      </div>

      <h2>Plain workers</h2>
      <div class="examples"><Request /><Channel /><Subscription /></div>

      <h2>Typed workers</h2>
      <div class="examples"><Stream /><Cancel /></div>
    </div>
  </template>
}
