import type { ColumnName } from '../../addon/model/column-name';
import type { Area } from '../../addon/model/types';
import { applyTest, type ColumnTest, rowsOf } from '../columns/conditions';
import { group, type Reducer, totalsAt } from '../group/group';
import {
  type Division,
  divisionOf,
  type GroupBy,
  type Index,
  indexBy,
} from '../group/parents';
import type { GroupPlan, Groups } from '../group/plan';
import { Memo } from '../memo';
import type { FeatureRows } from '../rows/feature-rows';
import { applyArea } from '../visibility/areas';
import type { Scope } from './scope';

const KEPT_RESULTS = 48;

export type RowTest = { area: Area } | ColumnTest;

/** What all plans for one field and one grouping have asked for, and what has been worked out. */
interface Pass extends Groups {
  wanted: Set<Reducer>;
}

/** The rows of a scope that pass some tests. Load the columns of the tests before reading it. */
export class Subset {
  readonly results = new Memo(KEPT_RESULTS);

  private constructor(
    readonly scope: Scope,
    readonly tests: RowTest[],
  ) {}

  /** Equal tests give the same subset, with all that it has worked out. */
  static of(scope: Scope, tests: RowTest[]): Subset {
    return scope.subsets.get(Subset.create, scope, tests);
  }

  private static readonly create = (scope: Scope, tests: RowTest[]): Subset =>
    new Subset(scope, tests);

  /** 1 for each row of the row set that passes the tests, in scope or not. */
  passing(): Uint8Array {
    return this.scope.masks.get(maskOf, this);
  }

  /** With `isSource`, those out of scope too. The list is not to be kept. */
  rows(isSource = false): Uint32Array {
    return this.scope.lists.get(listOf, this, isSource);
  }

  /** Announces a plan, so that the first pass over its field serves it too. */
  expect(plan: GroupPlan): void {
    const { wanted } = this.where(plan).passOf(plan);
    for (const reducer of plan.reducers) wanted.add(reducer);
  }

  group(plan: GroupPlan): Groups {
    this.expect(plan);
    const subset = this.where(plan);
    const pass = subset.passOf(plan);
    const lacking = [...pass.wanted].filter((one) => !pass.reduced.has(one));
    if (lacking.length > 0) {
      const index = plan.by && subset.indexFor(plan.by);
      const field = this.scope.columns.getField(plan.field);
      const found = group(field, subset.rows(), lacking, index);
      pass.reduced = new Map([...pass.reduced, ...found]);
      pass.bins = index?.bins ?? [{}];
    }
    return pass;
  }

  private where({ where = [] }: GroupPlan): Subset {
    return where.length > 0
      ? Subset.of(this.scope, [...this.tests, ...where])
      : this;
  }

  private passOf({ field, by }: GroupPlan): Pass {
    const { column, weight, change } = field;
    return this.results.slot(newPass, column, weight, change, by);
  }

  /** The index covers the whole scope, so that it outlasts a change of filter. */
  private indexFor(by: GroupBy): Index {
    const { scope } = this;
    const { column } = by;
    const division = divisionOf(by, scope.columns.get(column), () => {
      const plan = { field: { column }, reducers: ['min', 'max'] as const };
      return totalsAt(this.group(plan).reduced, 0);
    });
    return scope.indexes.get(indexOf, scope, column, division);
  }
}

const newPass = (): Pass => ({
  wanted: new Set(),
  reduced: new Map(),
  bins: [],
});

function maskOf({ scope, tests }: Subset): Uint8Array {
  const { rowSet, columns } = scope;
  const mask = new Uint8Array(rowSet.length).fill(1);
  for (const test of tests)
    // `WholeScope` keeps a selection with an area to the rows that have shapes.
    if ('area' in test) applyArea(rowSet as FeatureRows, test.area, mask);
    else applyTest(columns.get(test.column), test, mask);
  return mask;
}

function listOf(subset: Subset, isSource: boolean): Uint32Array {
  const { scope } = subset;
  return rowsOf(
    subset.passing(),
    isSource ? undefined : scope.mask,
    new Uint32Array(scope.takeMemory()),
  );
}

function indexOf(scope: Scope, column: ColumnName, division: Division): Index {
  const ofRow = new Int32Array(scope.takeMemory());
  return indexBy(scope.columns.get(column), scope.rows, division, ofRow);
}
