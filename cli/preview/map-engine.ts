import { existsSync, readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { InputError, shellWord } from '../../readers/messages';

/** A map library that is installed on this machine. */
export interface InstalledEngine {
  name: 'maplibre-gl' | 'mapbox-gl';
  /** The folder of its built files. */
  dist: string;
  /** Its main file there: a module from MapLibre 6, and else a script. */
  file: string;
}

/** Mapbox GL asks for an account token from version 2. */
const USABLE = [
  ['maplibre-gl', (major: number): boolean => major >= 3],
  ['mapbox-gl', (major: number): boolean => major === 1],
] as const;

function moduleFolders(start: string): string[] {
  const parent = dirname(start);
  const above = parent === start ? [] : moduleFolders(parent);
  return [join(start, 'node_modules'), ...above];
}

function majorVersion(folder: string): number {
  const file = join(folder, 'package.json');
  if (!existsSync(file)) return NaN;
  const { version } = JSON.parse(readFileSync(file, 'utf8')) as {
    version: string;
  };
  return parseInt(version, 10);
}

/** Looks beside the user's project, their tiles and this package, and among what `npx -p` fetched. */
export function findEngine(tileFolder: string): InstalledEngine {
  const fromNpx = (process.env['PATH'] ?? '')
    .split(delimiter)
    .filter((entry) => basename(entry) === '.bin')
    .map((entry) => dirname(entry));
  const places = [process.cwd(), resolve(tileFolder), import.meta.dirname];
  for (const modules of [...places.flatMap(moduleFolders), ...fromNpx]) {
    for (const [name, isUsable] of USABLE) {
      const major = majorVersion(join(modules, name));
      if (isUsable(major)) {
        const file = `${name}.${major >= 6 ? 'mjs' : 'js'}`;
        return { name, dist: join(modules, name, 'dist'), file };
      }
    }
  }
  throw new InputError(
    `The preview draws with maplibre-gl 3 or later, or with mapbox-gl 1, and found neither. This borrows one, and leaves your project as it is: npx -p ember-vector-data-view -p maplibre-gl@6 vector-data-view preview ${shellWord(tileFolder)}`,
  );
}
