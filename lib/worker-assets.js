'use strict';

const fs = require('node:fs');
const path = require('node:path');

/** The variable that holds a bundle's own URL. */
const SCRIPT_URL = '__scriptUrl';
const URL_OF = 'asset-url';
const FILE = 'asset-file';
const NEW_URL =
  /(\bnew\s+URL\(\s*)(['"`])([^'"`$:?#\n]+)\2(?=\s*,\s*import\.meta\.url\s*,?\s*\))/g;

/**
 * Turns each `new URL('./file', import.meta.url)` into a request for that
 * file's URL, since esbuild does not follow them. Lines keep their numbers.
 * @param {string} code
 * @param {string} file
 * @param {string[]} workers Their files, which are served as bundles already.
 * @returns {string}
 */
function requestAssets(code, file, workers) {
  return code.replace(NEW_URL, (whole, opening, quote, name) => {
    const asset = path.resolve(path.dirname(file), name);
    const isAsset =
      !name.startsWith('/') &&
      !workers.includes(asset) &&
      fs.existsSync(asset) &&
      fs.statSync(asset).isFile();
    return isAsset ? `${opening}require(${quote}./${name}?url${quote})` : whole;
  });
}

/**
 * Ships the file behind an import that ends in `?url`, and gives its URL.
 * @type {import('esbuild').Plugin}
 */
const assetUrls = {
  name: URL_OF,
  setup(build) {
    build.onResolve({ filter: /\?url$/ }, async (request) => {
      const { kind, resolveDir } = request;
      const name = request.path.slice(0, -'?url'.length);
      const { errors, path } = await build.resolve(name, { kind, resolveDir });
      return errors.length > 0 ? { errors } : { path, namespace: URL_OF };
    });
    // The file's path is relative to the script, and fingerprinting rewrites it there.
    build.onLoad({ filter: /./, namespace: URL_OF }, (asset) => ({
      contents: `module.exports = new URL(require(${JSON.stringify(asset.path)}), ${SCRIPT_URL}).href;`,
    }));
    build.onResolve({ filter: /./, namespace: URL_OF }, (request) => ({
      path: request.path,
      namespace: FILE,
    }));
    build.onLoad({ filter: /./, namespace: FILE }, (asset) => ({
      contents: fs.readFileSync(asset.path),
      loader: 'file',
    }));
  },
};

module.exports = {
  ASSET_PREFIX: `${FILE}:`,
  SCRIPT_URL,
  assetUrls,
  requestAssets,
};
