// Writes addon/worker.ts, bundled, into a string, so that `spawn({source})` and
// pools without a script need no file to be served. Run it after changing
// anything that addon/worker.ts imports; a test fails until then.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));

/** @returns {Promise<string>} A classic script that defines `WorkerRuntime`. */
export async function bundleRuntime() {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['addon/workers/runtime/global.ts'],
    target: 'es2022',
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles.map((file) => file.text).join('');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(
    `${root}addon/workers/embedded-runtime.ts`,
    `// Generated from addon/worker.ts by scripts/embed-runtime.mjs. Do not edit.
// prettier-ignore
export const EMBEDDED_RUNTIME: string = ${JSON.stringify(await bundleRuntime())};
`,
  );
}
