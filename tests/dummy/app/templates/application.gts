import { on } from '@ember/modifier';
import { LinkTo } from '@ember/routing';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { pageTitle } from 'ember-page-title';
import Icon from 'dummy/components/icon';
import type ThemeService from 'dummy/services/theme';

export default class Application extends Component {
  @service declare theme: ThemeService;

  <template>
    {{pageTitle "Vector Data View"}}
    <div class="app" data-theme={{this.theme.name}}>
      <header class="top-bar">
        <span class="brand"><span>Vector Data View</span></span>
        <nav aria-label="Pages">
          <LinkTo @route="index" @current-when="index">Flights</LinkTo>
          <LinkTo @route="habitat" @current-when="habitat">Habitat</LinkTo>
          <LinkTo @route="your-data">Your data</LinkTo>
          <LinkTo @route="many" @current-when="many">Many</LinkTo>
          <LinkTo @route="workers">Workers</LinkTo>
          <LinkTo @route="pool">Pool</LinkTo>
        </nav>
        <button
          type="button"
          class="button square theme-toggle"
          aria-label="Use the {{this.theme.other}} theme"
          {{on "click" this.theme.toggle}}
        ><Icon @name={{this.theme.other}} /></button>
      </header>
      <main>{{outlet}}</main>
    </div>
  </template>
}
