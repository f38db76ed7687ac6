/** Collects what each test writes with `console.warn` in the list that it returns. */
export function setupWarnings(hooks) {
  const warnings = [];
  const { warn } = console;
  hooks.beforeEach(() => {
    warnings.length = 0;
    console.warn = (message) => warnings.push(message);
  });
  hooks.afterEach(() => (console.warn = warn));
  return warnings;
}
