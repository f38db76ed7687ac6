'use strict';

const fs = require('node:fs');
const path = require('node:path');

/**
 * @typedef {import('node:http').IncomingMessage} Request
 * @typedef {import('node:http').ServerResponse} Response
 * @typedef {(request: Request, response: Response, next: () => void) => void} Middleware
 */

/** @type {Record<string, string>} */
const TYPES = {
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
};

/** @param {string} encoded @returns {string} */
const plain = (encoded) =>
  path.posix.normalize(decodeURIComponent(encoded).replaceAll('\\', '/'));

/**
 * @param {Request} request
 * @param {string} base As Vite gives it, percent-encoded.
 * @returns {string} The path below `base`, which cannot climb out of it; empty for any other request.
 */
function pathBelow({ url = '' }, base) {
  try {
    const [given = ''] = url.split('?');
    const [asked, start] = [plain(given), plain(base)];
    const isBelow = asked.startsWith(start) && !asked.includes('\0');
    return isBelow ? asked.slice(start.length) : '';
  } catch {
    return '';
  }
}

/** @param {Response} response @param {string} name @param {string | Buffer} body */
function send(response, name, body) {
  response
    .writeHead(200, {
      'content-type': TYPES[path.extname(name)] ?? 'application/octet-stream',
      'cache-control': 'no-store',
    })
    .end(body);
}

/** @param {Response} response @param {string} file @returns {boolean} Whether there is such a file. */
function sendFile(response, file) {
  if (!fs.existsSync(file) || !fs.statSync(file).isFile()) return false;
  send(response, file, fs.readFileSync(file));
  return true;
}

module.exports = { pathBelow, send, sendFile };
