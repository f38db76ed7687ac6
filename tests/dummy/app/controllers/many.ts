import Controller from '@ember/controller';
import { tracked } from '@glimmer/tracking';

export default class ManyController extends Controller {
  queryParams = ['count'];

  @tracked count = 250_000;
}
