/** The URL that the build wrote into the page, with any fingerprint and CDN prefix. */
function recordedUrl(name: string): string | null | undefined {
  return globalThis.document
    ?.getElementsByName(`web-worker:${name}`)[0]
    ?.getAttribute('content');
}

/** Where the script of a named worker is served. */
export function scriptLocation(
  name: string,
  rootURL = '/',
  webWorkersPath?: string,
): string {
  const root = rootURL.replace(/[^/]$/, '$&/');
  if (typeof webWorkersPath !== 'string')
    return recordedUrl(name) ?? `${root}assets/web-workers/${name}.js`;
  const isAbsolute = /^(\/|[a-z][\w+.-]*:)/i.test(webWorkersPath);
  return `${isAbsolute ? '' : root}${webWorkersPath}${name}.js`;
}
