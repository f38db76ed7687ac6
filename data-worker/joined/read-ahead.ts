import type { ColumnName } from '../../addon/data-view/shared/column-name';
import type {
  Coordinates,
  Dictionary,
} from '../../addon/data-view/shared/types';
import { Need } from '../need';
import type { FeatureTable } from '../table/table';
import type { JoinedSource } from './joined-source';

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

  /** `columnsAt` lists what an update would read with the KPI at other coordinates. */
  follow(
    now: ReadAhead['last'],
    sources: JoinedSource[],
    table: FeatureTable,
    columnsAt: (coordinates: Coordinates) => ColumnName[],
  ): void {
    const { last } = this;
    this.last = now;
    const source = sources.find(({ values }) => values.dict === now?.dict);
    const moved =
      now && last?.dict === now.dict
        ? Object.keys(now.at).filter((name) => now.at[name] !== last.at[name])
        : undefined;
    if (moved?.length === 0) return;

    this.need.handOver();
    this.need = new Need();
    const stride = (this.stride =
      moved?.length === 1 ? this.strideAlong(moved[0]!, last!.at) : undefined);
    if (!stride || !(stride.count >= (source?.values.readsAheadAfter ?? NaN)))
      return;

    const members = now!.dict[stride.level]!;
    const position = members.indexOf(now!.at[stride.level]!);
    const reach = Math.min(MEMBERS_AHEAD, members.length - 1);
    const columns = Array.from({ length: reach }, (_, i) =>
      members.at((position + (i + 1) * stride.direction) % members.length)!,
    )
      .flatMap((member) => columnsAt({ ...now!.at, [stride.level]: member }))
      .filter((name) => name.kind === 'cell');
    // If this fails, the step that needs the values tries again, and reports it.
    source!.load(table, { columns }, this.need).catch(() => {});
  }

  private strideAlong(
    level: string,
    before: Record<string, string>,
  ): Stride | undefined {
    const { dict, at } = this.last!;
    const members = dict[level]!;
    const distance =
      members.indexOf(at[level]!) - members.indexOf(before[level]!);
    // Play starts again after the last member, and a slow frame may skip one.
    const steps = distance === 1 - members.length ? 1 : distance;
    if (Math.abs(steps) > 2) return undefined;
    const direction = Math.sign(steps);
    const goesOn =
      this.stride?.level === level && this.stride.direction === direction;
    return { level, direction, count: goesOn ? this.stride!.count + 1 : 1 };
  }
}
