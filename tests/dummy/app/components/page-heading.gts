import type { TOC } from '@ember/component/template-only';
import { pageTitle } from 'ember-page-title';

interface Signature {
  Args: { title: string };
  Blocks: { default: [] };
}

const PageHeading: TOC<Signature> = <template>
  {{pageTitle @title}}
  <div class="page-heading">
    <h1>{{@title}}</h1>
    <p>{{yield}}</p>
  </div>
</template>;

export default PageHeading;
