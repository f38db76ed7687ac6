import EmberRouter from '@ember/routing/router';
import config from 'dummy/config/environment';

export default class Router extends EmberRouter {
  location = config.locationType;
  rootURL = config.rootURL;
}

Router.map(function () {
  this.route('habitat');
  this.route('your-data');
  this.route('many');
  this.route('workers');
  this.route('pool');
  this.route('not-found', { path: '/*path' });
});
