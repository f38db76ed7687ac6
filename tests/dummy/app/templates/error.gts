import type { TOC } from '@ember/component/template-only';
import PageHeading from 'dummy/components/page-heading';
import { messageOf } from 'dummy/utils/format';

const ErrorPage: TOC<{ Args: { model: unknown } }> = <template>
  <div class="page">
    <PageHeading @title="This page did not load">
      {{messageOf @model}}
      If the demo's data is missing, run
      <code>npm run build:demo-data</code>.
    </PageHeading>
  </div>
</template>;

export default ErrorPage;
