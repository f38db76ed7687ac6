import Route from '@ember/routing/route';
import type { FeatureCollection, Geometry } from 'geojson';
import { dataUrl, fetchJson } from 'dummy/utils/data-files';
import type { Geography, Place } from 'dummy/utils/find-places';

export type Boundaries = Record<Geography, FeatureCollection<Geometry, Place>>;

export default class YourDataRoute extends Route<Boundaries> {
  async model(): Promise<Boundaries> {
    const [counties, states] = await Promise.all(
      ['counties', 'states'].map((name) =>
        fetchJson<Boundaries[Geography]>(dataUrl(`${name}.json`)),
      ),
    );
    return { counties: counties!, states: states! };
  }
}
