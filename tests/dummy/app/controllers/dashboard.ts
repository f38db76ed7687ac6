import Controller from '@ember/controller';
import { tracked } from '@glimmer/tracking';
import { PARAM_NAMES, type Params } from 'dummy/utils/dashboard-state';

/** Holds a dashboard's query parameters. */
export default class DashboardController extends Controller implements Params {
  queryParams = [...PARAM_NAMES];

  @tracked state = '';
  @tracked selected = '';
  @tracked classes = '';
  @tracked engine = '';
}
