import type { Feature } from 'geojson';
import { feature as fromTopology } from 'topojson-client';
import { InputError, type Notes } from '../../../readers/messages';
import { readJson } from '../../../readers/formats/json';
import type { TextFile } from '../../../readers/files/text';
import type { Layer } from './layer';
import { toDegrees } from '../projection';

type Topology = Parameters<typeof fromTopology>[0];

interface Document {
  type?: string;
  features?: unknown;
  crs?: { properties?: { name?: unknown; code?: unknown } };
}

const isFeature = (item: unknown): item is Feature =>
  typeof item === 'object' &&
  item !== null &&
  ('geometry' in item || 'properties' in item);

function featuresOf(json: unknown): Feature[] | undefined {
  const { type, features } = (json ?? {}) as Document;
  const list = type === 'Feature' ? [json] : (features ?? json);
  return Array.isArray(list) && list.every(isFeature) ? list : undefined;
}

function objectOf(path: string, topology: Topology, name: string): Feature[] {
  try {
    return featuresOf(fromTopology(topology, topology.objects[name]!))!;
  } catch {
    throw new InputError(`${path} is damaged TopoJSON. Export it again.`);
  }
}

/** GeoJSON's one layer, or TopoJSON's objects. */
export async function jsonLayers(
  file: TextFile,
  notes: Notes,
): Promise<Layer[]> {
  const { path } = file;
  const json = await readJson(file, 'Fetch or export it again.');
  const { type, crs } = (json ?? {}) as Document;
  const { name: system, code } = crs?.properties ?? {};
  const epsg =
    Number(/EPSG.*?(\d+)$/i.exec(String(system))?.[1] ?? code) || undefined;
  const layer = (name: string, features: () => Feature[]): Layer => ({
    name,
    read: () => toDegrees(path, features(), { epsg }, notes),
  });
  if (type === 'Topology') {
    const topology = json as Topology;
    return Object.keys(topology.objects ?? {}).map((name) =>
      layer(name, () => objectOf(path, topology, name)),
    );
  }
  const features = featuresOf(json);
  if (features?.some((feature) => 'attributes' in feature)) {
    throw new InputError(
      `${path} is Esri JSON, which pack does not read. Fetch it as GeoJSON.`,
    );
  }
  return features ? [layer('', () => features)] : [];
}
