'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { pathBelow, sendFile } = require('./serve');

const MANIFEST = 'tiles.json';
const TILE_SET_FILE =
  /^(?<folder>(?:.+\/)?)(?:(?<zoom>\d+)\/\d+\/\d+\.pbf|values\/\w+\/.+\.parquet|tiles\.json)$/;

/** @param {string} publicDir @param {string} file @returns {boolean} */
const isManifest = (publicDir, file) =>
  path.basename(file) === MANIFEST &&
  /^(?!\.\.)(?!.*\.pack-)/.test(path.relative(publicDir, file));

/**
 * Serves tile sets straight from the disk, since Vite's own list of public
 * files can miss a folder that is replaced. Vite would answer for a tile that
 * holds nothing with the app's page, which a map takes for a broken tile.
 * @param {string} base
 * @param {string} root
 * @returns {import('./serve').Middleware}
 */
const serveTiles = (base, root) => (request, response, next) => {
  const name = pathBelow(request, base);
  const { folder, zoom } = TILE_SET_FILE.exec(name)?.groups ?? {};
  /** @param {string} entry */
  const has = (entry) => fs.existsSync(path.join(root, folder ?? '', entry));
  if (!root || folder === undefined || !has(MANIFEST)) return next();
  if (sendFile(response, path.join(root, name))) return;
  // Every zoom has a tile, so a zoom that is absent was lost.
  response.writeHead(zoom && has(zoom) ? 204 : zoom ? 500 : 404).end();
};

module.exports = { isManifest, serveTiles };
