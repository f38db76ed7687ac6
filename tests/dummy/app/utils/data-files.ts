import config from 'dummy/config/environment';

/** The absolute URL of a file that `npm run build:demo-data` wrote. */
export function dataUrl(path: string): string {
  return new URL(`${config.rootURL}tiles/${path}`, location.href).href;
}

export async function fetchJson<T>(url: string): Promise<T> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
  return (await response.json()) as T;
}
