import type { SpawnOptions } from '../types';

/** These say what the parent runs, or take a port that it already holds. */
const PARENT_ONLY =
  /^(-[eip]|-pe|--(eval|print|interactive|input-type|(inspect|debug|test|watch)[\w-]*))(=|$)/;

/** Node's flags for a child: the parent's own, which a thread also inherits, and its limits. */
export function flagsFor(
  limits: SpawnOptions['resourceLimits'] = {},
): string[] {
  let isKept = true;
  const flags = process.execArgv.filter((word) => {
    // A flag's value shares its fate.
    if (word.startsWith('-')) isKept = !PARENT_ONLY.test(word);
    return isKept;
  });
  const limit = (flag: string, megabytes?: number, scale = 1): void => {
    if (megabytes) flags.push(`--${flag}=${Math.ceil(megabytes * scale)}`);
  };
  limit('max-old-space-size', limits.maxOldGenerationSizeMb);
  // The young generation is three semi-spaces.
  limit('max-semi-space-size', limits.maxYoungGenerationSizeMb, 1 / 3);
  limit('stack-size', limits.stackSizeMb, 1024);
  return flags;
}
