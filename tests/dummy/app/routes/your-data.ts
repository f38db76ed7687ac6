import Route from '@ember/routing/route';
import { dataUrl, fetchJson } from 'dummy/utils/data-files';
import { addKeys, type Boundaries, type Shapes } from 'dummy/utils/places';

export default class YourDataRoute extends Route<Boundaries> {
  async model(): Promise<Boundaries> {
    const [counties, states] = await Promise.all([
      fetchJson<Shapes>(dataUrl('counties.json')),
      fetchJson<Shapes>(dataUrl('states.json')),
    ]);
    addKeys({ counties, states });
    return { counties, states };
  }
}
