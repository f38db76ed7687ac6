import Controller from '@ember/controller';
import { tracked } from '@glimmer/tracking';
import { PARAM_NAMES, type Params } from 'dummy/utils/url-params';

/** Holds a dashboard's query parameters. */
export default class DashboardController extends Controller implements Params {
  queryParams = [...PARAM_NAMES];

  @tracked kpi = '';
  @tracked range = '';
  @tracked states = '';
  @tracked selected = '';
  @tracked classes = '';
  @tracked engine = '';
  @tracked at = '';
}
