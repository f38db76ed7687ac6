/** Requests one file. `bytes` is a range as the header spells it. */
export type Ask = (bytes?: string, method?: string) => Promise<Response>;

const lengthOf = ({ ok, headers }: Response): number =>
  ok ? Number(headers.get('content-length')) : 0;

/**
 * The length of a file whose server hides `Content-Range`. No range here counts
 * from the end, since that needs a preflight, which static hosts refuse.
 */
export async function findSize(ask: Ask): Promise<number> {
  // A browser asks for no compression when it names a range.
  const claimed = await ask('0-', 'HEAD').then(lengthOf, () => 0);
  if (claimed > 0) {
    // Some hosts give the compressed length even so. The true one has a last byte, and none after it.
    const end = await ask(`${claimed - 1}-${claimed}`);
    if (end.status !== 206) await end.body?.cancel();
    else if ((await end.arrayBuffer()).byteLength === 1) return claimed;
  }
  const all = await ask('0-');
  const size = all.status === 206 ? lengthOf(all) : 0;
  await all.body?.cancel();
  if (size > 0) return size;
  throw new Error('the server must expose its Content-Range header');
}
