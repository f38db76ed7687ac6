import { columnKey, storedIn } from '../../addon/model/column-name';
import { columnsOf, type ResolvedField } from '../../addon/model/fields';
import { show } from '../../addon/model/messages';
import type { Diagnostic } from '../../addon/model/types';
import { spellsNumbers } from './column';
import type { Columns } from './columns';

/** Says so if the KPI reads text. */
export function diagnoseKpi(
  columns: Columns,
  kpi: ResolvedField | null,
): Diagnostic[] {
  if (!kpi) return [];
  return storedIn(columnsOf(kpi)).flatMap((input) => {
    if (input.kind === 'cell') return [];
    const { labels } = columns.get(input);
    const isKpi = columnKey(input) === columnKey(kpi.column);
    if (!labels || spellsNumbers(labels) !== isKpi) return [];
    return isKpi
      ? {
          code: 'numbers-as-text',
          message: `The KPI "${input.name}" holds numbers as text, so it is only counted. Store them as numbers to have statistics.`,
        }
      : {
          code: 'not-numeric',
          message: `The KPI's formula or weight reads "${input.name}", which holds text such as ${show(labels.find((label) => !spellsNumbers([label])))}. That counts as missing.`,
        };
  });
}
