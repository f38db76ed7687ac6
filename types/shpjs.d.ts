declare module 'shpjs' {
  import type { Geometry } from 'geojson';

  export function parseShp(bytes: Uint8Array): (Geometry | null)[];
}
