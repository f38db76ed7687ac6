import { click, waitUntil } from '@ember/test-helpers';

/** Presses a table's download button, and returns the file in place of saving it. */
export async function download() {
  const { click: save } = HTMLAnchorElement.prototype;
  let file;
  HTMLAnchorElement.prototype.click = function () {
    file = { name: this.download, response: fetch(this.href) };
  };
  try {
    await click('.vdv-download');
    await waitUntil(() => file, { timeout: 60_000 });
  } finally {
    HTMLAnchorElement.prototype.click = save;
  }
  const bytes = new Uint8Array(await (await file.response).arrayBuffer());
  const lines = new TextDecoder().decode(bytes).split('\r\n').slice(0, -1);
  return { name: file.name, lines, hasMark: bytes[0] === 0xef };
}
