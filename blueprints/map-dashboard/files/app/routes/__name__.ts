import Route from '@ember/routing/route';
import { tileSource } from 'ember-vector-data-view/core';
import config from '<%= dasherizedPackageName %>/config/environment';

export default class <%= classifiedModuleName %>Route extends Route {
  // A pan changes the state, and should not add to the browser's history.
  queryParams = { state: { replace: true } };

  model() {
    return tileSource(`${config.rootURL}<%= tileSet.url %>`);
  }
}
