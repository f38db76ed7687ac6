import { checkMeasureNames, checkMeasures } from '../../addon/model/measures';
import { toError } from '../../addon/model/messages';
import type { Measures } from '../../addon/model/types';
import { unreadInMeasures } from '../../addon/data-view/unread-keys';
import { InputError, type Notes } from '../../readers/messages';
import { readJson } from '../../readers/formats/json';
import { openText } from '../open-file';
import type { Content } from './gather';

const ADVICE =
  'Measures look like {"rate": {"formula": "1000 * births / people"}}.';

/** Reads measures, and checks all that needs no data. */
export async function readMeasures(
  path: string,
  notes: Notes,
): Promise<Measures> {
  const json = await readJson(await openText(path, notes), ADVICE);
  return inFile(path, () => {
    const measures = checkMeasures(json);
    const [unread] = unreadInMeasures(json);
    if (unread)
      throw new Error(
        `${unread.message.replace(/is ignored.*?\./, 'is unknown.')} ${ADVICE}`,
      );
    return measures;
  });
}

/** Throws unless a view could work out each measure from what is packed. */
export function checkAgainst(
  { cube, properties }: Content,
  measures: Measures,
  path: string,
): void {
  const catalog = {
    dict: cube?.dict ?? null,
    properties: properties.map(({ name }) => name),
    measures,
  };
  inFile(path, () => checkMeasureNames(Object.keys(measures), catalog));
}

function inFile<Result>(path: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    // The option of a view is no help here, where the level has a name of the user's choice.
    const message = toError(error).message.replace(
      'name it as measureLevel',
      'name it kpi or measure',
    );
    throw new InputError(`${path}: ${message}`);
  }
}
