import { levelsOf } from '../../addon/model/catalog';
import { type ColumnName, storedIn } from '../../addon/model/column-name';
import type { Dictionary } from '../../addon/model/types';
import { Need } from '../need';
import type { Selection } from '../selection/selection';
import type { JoinedSource } from '../values/joined-source';

const MEMBERS_AHEAD = 8;

interface Stride {
  level: string;
  /** 1 or -1. */
  direction: number;
  /** How many such steps there have been in a row. */
  count: number;
}

/** Notices a KPI that steps along a level, and fetches what its next steps will read. */
export class ReadAhead {
  private last?: { dict: Dictionary; at: Record<string, string> };
  private stride?: Stride;
  private need = new Need();

  /** `columnsOf` lists what an update reads for a selection. */
  follow(
    selection: Selection,
    sources: JoinedSource[],
    columnsOf: (selection: Selection) => ColumnName[],
  ): void {
    const { last } = this;
    const { catalog, kpi, rowSet } = selection;
    const { dict } = catalog;
    const now = (this.last =
      dict && kpi?.coordinates ? { dict, at: kpi.coordinates } : undefined);
    const source = sources.find(({ values }) => values.dict === dict);
    const moved =
      now && last?.dict === dict
        ? Object.keys(now.at).filter((name) => now.at[name] !== last.at[name])
        : undefined;
    if (moved?.length === 0) return;

    this.need.handOver();
    this.need = new Need();
    const level = moved?.length === 1 ? moved[0]! : undefined;
    const members = level === undefined ? [] : levelsOf(catalog)![level]!;
    const stride = (this.stride =
      level === undefined
        ? undefined
        : this.strideAlong(level, members, last!.at[level]!));
    if (!stride || !(stride.count >= (source?.values.readsAheadAfter ?? NaN)))
      return;

    const position = members.indexOf(now!.at[stride.level]!);
    const reach = Math.min(MEMBERS_AHEAD, members.length - 1);
    const fetchAhead = async (): Promise<void> => {
      const read = Array.from({ length: reach }, (_, i) =>
        members.at((position + (i + 1) * stride.direction) % members.length)!,
      ).flatMap((member) =>
        columnsOf(selection.movedTo({ [stride.level]: member })),
      );
      const columns = storedIn(read).filter(({ kind }) => kind === 'cell');
      await source!.load(rowSet, { columns }, this.need);
    };
    // If this fails, the step that needs the values tries again, and reports it.
    fetchAhead().catch(() => {});
  }

  close(): void {
    this.need.end();
  }

  private strideAlong(
    level: string,
    members: string[],
    before: string,
  ): Stride | undefined {
    const distance =
      members.indexOf(this.last!.at[level]!) - members.indexOf(before);
    // Play starts again after the last member, and a slow frame may skip one.
    const steps = distance === 1 - members.length ? 1 : distance;
    if (Math.abs(steps) > 2) return undefined;
    const direction = Math.sign(steps);
    const goesOn =
      this.stride?.level === level && this.stride.direction === direction;
    return { level, direction, count: goesOn ? this.stride!.count + 1 : 1 };
  }
}
