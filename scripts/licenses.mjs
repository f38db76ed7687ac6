import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The licences of the packages that these bundles hold, which must travel with them.
 * @param {string} root
 * @param {import('esbuild').Metafile[]} metafiles
 * @returns {string}
 */
export function licensesOf(root, metafiles) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap((input) =>
    [...input.matchAll(/node_modules\/(@[^/]+\/)?[^/]+\//g)].map((match) => {
      const nested = input.slice(0, match.index) + match[0];
      // A package may carry another's code without its manifest.
      return existsSync(join(root, nested, 'package.json')) ? nested : match[0];
    }),
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const read = (/** @type {string} */ file) =>
      readFileSync(join(root, folder, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const file = readdirSync(join(root, folder)).find((entry) =>
      /^licen[cs]e/i.test(entry),
    );
    return `${name} ${version}\n\n${file ? read(file).trim() : license}\n`;
  });
  return notices.join(`\n${'-'.repeat(72)}\n\n`);
}
