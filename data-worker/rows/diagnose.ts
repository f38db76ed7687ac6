import { cubeSize } from '../../addon/model/dictionary';
import { show } from '../../addon/model/messages';
import type { Diagnostic } from '../../addon/model/types';
import { holdsClusters, tileName } from '../tiles/tile';
import type { FeatureRows } from './feature-rows';

/** What a user should know before trusting these features' numbers. */
export function diagnose(features: FeatureRows): Diagnostic[] {
  const { dict } = features.schema;
  const found: Record<string, string | undefined> = {
    'ambiguous-ids': ambiguousIds(features),
    'unsafe-ids': unsafeIds(features),
    'packed-length': dict
      ? badPacked(
          features,
          'wrongLength',
          `does not hold the dictionary's ${cubeSize(dict)} values`,
        )
      : undefined,
    'packed-syntax': badPacked(features, 'broken', 'is not a list of numbers'),
    clustered: features.tiles.some(holdsClusters)
      ? 'The source is clustered, so a cluster counts as one feature and the counts are not of the original features.'
      : undefined,
  };
  return Object.entries(found).flatMap(([code, message]) =>
    message ? { code, message } : [],
  );
}

function ambiguousIds({
  identity,
  length,
  hasUniqueId,
  schema,
  idProperty,
}: FeatureRows): string | undefined {
  const mayBeLost =
    schema.sourceLayer === undefined && idProperty === undefined;
  const mend =
    'Set uniqueId to a property that is different for each feature.' +
    (mayBeLost
      ? " The map loses a GeoJSON feature's own id unless it is a number, so copy it into one."
      : '');
  const [example] = identity.conflicts;
  if (example !== undefined) {
    const outcome = !hasUniqueId
      ? 'each piece counts by itself'
      : "they count as one, with the first one's values";
    return `The id ${show(example)} stands on different features, so ${outcome}. ${mend}`;
  }
  const unnamed = length - identity.rowById.size;
  return unnamed > 0
    ? `${unnamed} features have no id, so one that lies in several tiles counts once for each. ${mend}`
    : undefined;
}

function unsafeIds({ identity }: FeatureRows): string | undefined {
  const example = identity.ids.find(
    (id) => typeof id === 'number' && Math.abs(id) > Number.MAX_SAFE_INTEGER,
  );
  return example
    ? `Ids such as ${example} are above 2^53, where different numbers read as the same. Store them as text.`
    : undefined;
}

function badPacked(
  { tiles, identity, schema }: FeatureRows,
  kind: 'wrongLength' | 'broken',
  fault: string,
): string | undefined {
  const rows = new Set<number>();
  let example: string | undefined;
  tiles.forEach((tile, tileIndex) => {
    for (const fragment of tile.packed?.[kind] ?? []) {
      const row = identity.rowsByTile[tileIndex]![fragment]!;
      if (row < 0) continue;
      rows.add(row);
      example ??= `the id ${show(identity.ids[row])} in the tile ${tileName(tile)}`;
    }
  });
  return (
    example &&
    `On ${rows.size} of the features, such as ${example}, "${schema.dataProperty}" ${fault}. Their KPIs are missing.`
  );
}
