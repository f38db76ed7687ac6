import type { LayerInfo } from '../map/layer';
import { isList, isRecord, show } from '../../model/messages';
import type { Diagnostic } from '../../model/types';

/** The property whose value the map takes as a feature's id. Mapbox GL 3 also takes an expression. */
export function promotedProperty({ source, sourceLayer }: LayerInfo): {
  name?: string;
  diagnostic?: Diagnostic;
} {
  const given = isRecord(source.promoteId)
    ? source.promoteId[sourceLayer ?? '']
    : source.promoteId;
  if (typeof given === 'string') return { name: given };
  if (!isList(given) || given[0] === 'id') return {};
  const [operator, name] = given;
  if (operator === 'get' && given.length === 2 && typeof name === 'string')
    return { name };

  return {
    // No feature has this property, so none is painted by a guess at its id.
    name: JSON.stringify(given),
    diagnostic: {
      code: 'promote-id-unreadable',
      message: `The view cannot evaluate the source's promoteId ${show(given)}, so it knows a feature only by \`uniqueId\`. Without that, a feature counts once for each tile that holds it. Promote a property if you can.`,
    },
  };
}
