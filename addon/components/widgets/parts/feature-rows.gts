import type { TOC } from '@ember/component/template-only';
import { fn, get } from '@ember/helper';
import { on } from '@ember/modifier';
import { LABEL } from './items';
import type { Listing } from './listing';
import type { Framed } from './widget';

interface FeatureRowsSignature {
  Args: { widget: Framed; listing: Listing; sortsByName?: boolean };
}

/** A listing widget's rows, under headings that sort them. */
const FeatureRows: TOC<FeatureRowsSignature> = <template>
  <div class="vdv-rows">
    <table aria-label={{@widget.title}}>
      <thead>
        <tr>
          <th scope="col" aria-sort={{@listing.sortOf LABEL}}>
            {{#if @sortsByName}}
              <button
                type="button"
                {{on "click" (fn @listing.sortBy LABEL)}}
              >{{@widget.words.feature}}</button>
            {{else}}
              {{@widget.words.feature}}
            {{/if}}
          </th>
          {{#each @listing.columns key="name" as |column|}}
            <th
              scope="col"
              class={{if (@listing.holdsText column) "vdv-text"}}
              aria-sort={{@listing.sortOf column.name}}
            >
              <button
                type="button"
                {{on "click" (fn @listing.sortBy column.name)}}
              >{{column.label}}</button>
            </th>
          {{/each}}
        </tr>
      </thead>
      <tbody>
        {{#each @listing.data.rows key="id" as |row|}}
          {{! template-lint-disable no-invalid-interactive }}
          <tr
            {{on "mouseenter" (fn @listing.highlight row.id)}}
            {{on "mouseleave" (fn @listing.highlight null)}}
            {{on "focusin" (fn @listing.highlight row.id)}}
            {{on "focusout" (fn @listing.highlight null)}}
            {{on "click" (fn @listing.select row.id)}}
          >
            <th scope="row">
              <button
                type="button"
                aria-pressed={{if row.isSelected "true" "false"}}
              >{{row.label}}</button>
            </th>
            {{#each row.cells key="@index" as |cell index|}}
              <td
                class={{if
                  (@listing.holdsText (get @listing.columns index))
                  "vdv-text"
                }}
                data-trend={{cell.trend}}
              >{{cell.text}}</td>
            {{/each}}
          </tr>
        {{/each}}
      </tbody>
    </table>
  </div>
</template>;

export default FeatureRows;
