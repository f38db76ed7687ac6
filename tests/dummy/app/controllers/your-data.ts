import Controller from '@ember/controller';
import { tracked } from '@glimmer/tracking';
import type { OwnTable } from 'dummy/utils/own-table';
import type { Reading } from 'dummy/utils/reading';

/** Keeps a person's table while they look at other pages. */
export default class YourDataController extends Controller {
  /** The last table that could be read. */
  @tracked own: OwnTable | undefined;
  @tracked reading: Reading | undefined;
}
