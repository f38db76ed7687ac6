import { habitat } from 'dummy/datasets/habitat';
import DashboardRoute from './dashboard';

export default class HabitatRoute extends DashboardRoute {
  protected dataset = habitat;
}
