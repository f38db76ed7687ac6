/** Makes a `blob:` URL for script text, which is valid only while `use` runs. */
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
