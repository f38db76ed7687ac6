import { flights } from 'dummy/datasets/flights';
import DashboardRoute from './dashboard';

export default class FlightsRoute extends DashboardRoute {
  protected dataset = flights;
}
