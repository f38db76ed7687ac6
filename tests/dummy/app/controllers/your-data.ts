import Controller from '@ember/controller';
import { tracked } from '@glimmer/tracking';
import type { OwnTable } from 'dummy/utils/own-table';

/** Keeps a person's table while they look at other pages. */
export default class YourDataController extends Controller {
  @tracked own: OwnTable | undefined;
}
