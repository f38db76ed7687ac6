/** Lends a `blob:` URL for script text, for as long as `use` runs. */
export function withScriptUrl<T>(text: string, use: (url: string) => T): T {
  const url = URL.createObjectURL(
    new Blob([text], { type: 'text/javascript' }),
  );
  try {
    return use(url);
  } finally {
    URL.revokeObjectURL(url);
  }
}
