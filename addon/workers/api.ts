/** An object whose every method makes the call of that name. */
export const apiFor = (
  call: (name: string, args: unknown[]) => Promise<unknown>,
): Record<string, never> =>
  new Proxy(
    {},
    {
      // `await` and `JSON.stringify` probe for these, and must not make a call.
      get: (_, name) =>
        typeof name === 'symbol' || name === 'then' || name === 'toJSON'
          ? undefined
          : (...args: unknown[]) => call(name, args),
    },
  );
