import type { Feature } from 'geojson';

/** One set of features in a file, such as a TopoJSON object or a GeoPackage's table. */
export interface Layer {
  name: string;
  /** The features, in longitude and latitude. */
  read(): Promise<Feature[]>;
}
