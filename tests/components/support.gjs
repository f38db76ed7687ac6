import { tracked } from '@glimmer/tracking';
import { findAll, render } from '@ember/test-helpers';
import { module } from 'qunit';
import { setupRenderingTest } from 'ember-qunit';
import { VectorDataView } from 'ember-vector-data-view';
import { createMap, setupMaps, tableOf } from '../helpers/maps';
import { matrixUnless } from '../helpers/matrix';
import { APPLES_2020, shopSource, TWO_CLASSES } from '../helpers/shops';
import { STORES } from '../helpers/stores';

let store;

export function setupDashboard(hooks) {
  setupMaps(hooks);
  setupRenderingTest(hooks);
}

/** Declares a module for packed tiles, and one in the matrix for each other place that `shopMap` can keep its values. */
export function forEachStore(title, declare) {
  for (const name of [undefined, ...STORES])
    module(matrixUnless(!name, `${title} (${name ?? 'packed'})`), (hooks) => {
      setupDashboard(hooks);
      hooks.beforeEach(() => void (store = name));
      hooks.afterEach(() => void (store = undefined));
      declare(hooks);
    });
}

export const shopMap = (
  engine = 'maplibre',
  source = shopSource(),
  layer = {},
) => createMap(engine, { source, layer, store, interactive: true });

/** The component's arguments, to change, and what it reported. */
class Dashboard {
  @tracked map;
  @tracked layer = 'layer';
  @tracked table;
  @tracked measures;
  @tracked state;
  @tracked kpi = APPLES_2020;
  @tracked style = TWO_CLASSES;
  @tracked filter;
  @tracked filters;
  @tracked filterNulls;
  @tracked locale = 'en-US';
  @tracked words;
  @tracked labels;
  @tracked isShown = true;

  view;
  kpis = [];
  selections = [];
  states = [];
  errors = [];

  keep = (view) => void (this.view = view);
  onKpiChange = (kpi) => this.kpis.push(kpi);
  onFilterChange = (...selection) => this.selections.push(selection);
  onStateChange = (state) => this.states.push(state);
  onError = (error) => this.errors.push(error.message);
}

/** Renders `Content` with `@view` inside a view of the shops, on a new map unless `map` is given. */
export async function renderDashboard(Content, given = {}) {
  const page = Object.assign(new Dashboard(), given);
  if (!('map' in given)) page.map = await shopMap();
  if (!('table' in given)) page.table = tableOf(page.map);
  const takesState = 'state' in given;
  // A view that is given `@table` waits for one, where another would report an unknown name.
  const takesTable = 'table' in given || page.table;
  await render(
    <template>
      {{#if page.isShown}}
        {{#let
          (if
            takesTable
            (component VectorDataView table=page.table)
            VectorDataView
          )
          as |View|
        }}
          <View
            @name="shops"
            @map={{page.map}}
            @layer={{page.layer}}
            @uniqueId="code"
            @measures={{page.measures}}
            @kpi={{page.kpi}}
            @style={{page.style}}
            @filter={{page.filter}}
            @filters={{page.filters}}
            @locale={{page.locale}}
            @words={{page.words}}
            @labels={{page.labels}}
            @filterNulls={{page.filterNulls}}
            @onKpiChange={{page.onKpiChange}}
            @onFilterChange={{page.onFilterChange}}
            @state={{page.state}}
            @onStateChange={{if takesState page.onStateChange}}
            @onError={{page.onError}}
            as |shops|
          >
            {{page.keep shops}}
            <Content @view={{shops}} />
          </View>
        {{/let}}
      {{/if}}
    </template>,
  );
  return page;
}

export const AllWidgets = <template>
  <@view.KpiPicker />
  <@view.Legend />
  <@view.Histogram @key="range" @bins={{3}} />
  <@view.Categories @key="region" @property="region" />
  <@view.Ranking @labelProperty="name" />
  <@view.Series @xAxis="year" />
  <@view.Formula @of="sum" />
</template>;

export const textsOf = (selector) =>
  findAll(selector).map((element) =>
    element.textContent.trim().replace(/\s+/g, ' '),
  );

export const attributesOf = (selector, name) =>
  findAll(selector).map((element) => element.getAttribute(name));

export const statesOfWidgets = () => attributesOf('.vdv-widget', 'data-state');

export const inRegion = (value) => [{ property: 'region', op: '==', value }];
