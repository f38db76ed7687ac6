import fs from 'node:fs';
import path from 'node:path';

/** Writes each text to its path below `root`. */
export function writeFiles(root, files) {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    fs.writeFileSync(path.join(root, file), text);
  }
}

/** Replaces text in a file, and fails if it is not there. */
export function edit(file, before, after) {
  const text = fs.readFileSync(file, 'utf8');
  if (!text.includes(before)) throw new Error(`${file} lacks "${before}".`);
  fs.writeFileSync(file, text.replace(before, after));
}
