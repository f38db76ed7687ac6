import Controller from '@ember/controller';
import { tracked } from '@glimmer/tracking';

export default class <%= classifiedModuleName %>Controller extends Controller {
  queryParams = ['state'];

  /** The KPI, the filters and the camera, so that a link shows the same view. */
  @tracked state = '';

  setState = (state: string) => {
    this.state = state;
  };
}
