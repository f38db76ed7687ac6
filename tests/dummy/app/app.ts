import Application from '@ember/application';
import Resolver from 'ember-resolver';
import config from 'dummy/config/environment';

export default class App extends Application {
  modulePrefix = config.modulePrefix;
  Resolver = Resolver;
}
