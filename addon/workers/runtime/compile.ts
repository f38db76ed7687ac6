import { nodeBuiltin } from '../node-builtin';
import { withScriptUrl } from '../script-url';
import type { Handler } from './types';

declare const self: { importScripts(url: string): void; inline: Handler };

const compiled = new Map<string, Handler>();

/** Loads the text as a script, since a security policy may well forbid `eval`. */
function importFunction(source: string): Handler {
  withScriptUrl(`self.inline=${source}`, (url) => self.importScripts(url));
  return self.inline;
}

/** `import()` in the function starts from the working directory. */
function compileInNode(source: string): Handler | undefined {
  const vm = nodeBuiltin('vm');
  return vm?.runInThisContext(source, {
    filename: `${process.cwd()}/[inline]`,
    importModuleDynamically: vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  }) as Handler | undefined;
}

/** The function that a pool sent as text. */
export function compile(source: string): Handler {
  const handler =
    compiled.get(source) ?? compileInNode(source) ?? importFunction(source);
  compiled.set(source, handler);
  return handler;
}
