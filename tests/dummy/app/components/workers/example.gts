import type { TOC } from '@ember/component/template-only';
import { messageOf } from 'dummy/utils/format';

interface Signature {
  Element: HTMLElement;
  Args: { title: string; code: string; error?: unknown };
  Blocks: { about: []; controls: []; result: [] };
}

/** A card with a few lines of code, and the controls that run them. */
const Example: TOC<Signature> = <template>
  <section class="panel example" ...attributes>
    <h3>{{@title}}</h3>
    <p>{{yield to="about"}}</p>
    <pre><code>{{@code}}</code></pre>
    <div class="actions">{{yield to="controls"}}</div>
    <div class="result">
      {{#if @error}}
        <span role="alert">{{messageOf @error}}</span>
      {{else}}
        {{yield to="result"}}
      {{/if}}
    </div>
  </section>
</template>;

export default Example;
