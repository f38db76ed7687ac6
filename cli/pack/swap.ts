// A tile set is several entries, so it cannot replace another in one step. The
// steps are written down first, and a later run finishes those of a killed one.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { VALUES_FOLDER } from '../tile-set';
import { checkReplaceable } from './replaced';

/** The entries that go from the folder to the draft's `old`, and then come from its `new`. */
interface Plan {
  leaving: string[];
  arriving: string[];
}

type Move = [from: string, to: string];

export const planOf = (draft: string): string => join(draft, 'swap.json');

export function removeIfEmpty(folder: string): void {
  const isFolder = fs
    .lstatSync(folder, { throwIfNoEntry: false })
    ?.isDirectory();
  if (isFolder && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
}

/** Makes all of the moves, or else undoes them. */
function carryOut(
  folder: string,
  draft: string,
  { leaving, arriving }: Plan,
): void {
  const moves = [
    ...leaving.map((name): Move => [
      join(folder, name),
      join(draft, 'old', name),
    ]),
    ...arriving.map((name): Move => [
      join(draft, 'new', name),
      join(folder, name),
    ]),
  ];
  const done: Move[] = [];
  try {
    for (const [from, to] of moves) {
      fs.mkdirSync(dirname(to), { recursive: true });
      fs.renameSync(from, to);
      done.unshift([from, to]);
    }
  } catch (error) {
    for (const [from, to] of done) fs.renameSync(to, from);
    throw error;
  }
  fs.rmSync(planOf(draft));
  if (leaving.some((name) => dirname(name) === VALUES_FOLDER)) {
    removeIfEmpty(join(folder, VALUES_FOLDER));
  }
}

export function swap(folder: string, draft: string, plan: Plan): void {
  // By way of another name, so that a plan is whole or absent.
  const unfinished = `${planOf(draft)}.part`;
  fs.writeFileSync(unfinished, JSON.stringify(plan));
  fs.renameSync(unfinished, planOf(draft));
  carryOut(folder, draft, plan);
}

/** Makes the moves that a draft's run did not live to make. */
export function finishSwap(folder: string, draft: string): void {
  if (!fs.existsSync(planOf(draft))) return;
  const plan = JSON.parse(fs.readFileSync(planOf(draft), 'utf8')) as Plan;
  const has = (...path: string[]): boolean => fs.existsSync(join(...path));
  const leaving = plan.leaving.filter(
    (name) => has(folder, name) && !has(draft, 'old', name),
  );
  const arriving = plan.arriving.filter((name) => has(draft, 'new', name));
  // The user may have put files there since.
  for (const name of [...leaving, ...arriving]) {
    if (has(folder, name))
      checkReplaceable(folder, name, leaving.includes(name));
  }
  carryOut(folder, draft, { leaving, arriving });
}
