'use strict';

const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { refusal } = require('../refusal');

const BIN = path.join(__dirname, '..', '..', 'bin', 'vector-data-view.mjs');

/**
 * @typedef {object} TileSet
 * @property {string} url Its manifest, below the app's root URL.
 * @property {string} layer
 * @property {string} id
 * @property {'polygon' | 'line' | 'point'} geometry
 * @property {number[]} bounds What a map should open on.
 * @property {number} minzoom
 * @property {boolean} isArchive
 * @property {Record<string, string[]>} levels
 * @property {Record<string, string>} start The member of each level to open on.
 * @property {Record<string, string>} fields The type of each property.
 */

/**
 * @param {string} root The app's folder.
 * @param {string | undefined} folder
 * @returns {TileSet}
 */
function readTileSet(root, folder) {
  if (!folder) {
    throw refusal(
      'Name the folder that "vector-data-view pack" wrote, as in "ember generate map-dashboard sales --tiles public/sales".',
    );
  }
  const place = path.resolve(root, folder).replace(/[\\/]tiles\.json$/, '');
  const steps = path.relative(path.join(root, 'public'), place).split(path.sep);
  if (steps[0] === '..') {
    throw refusal(
      `${folder} is not under public/, so the app would not serve it. Pack with --out public/NAME.`,
    );
  }
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [BIN, 'inspect', place],
    {
      encoding: 'utf8',
      maxBuffer: Infinity,
    },
  );
  if (status !== 0) throw refusal(stderr.replace(/^error: /, '').trim());
  const found = JSON.parse(stdout);
  /** @type {TileSet['levels']} */
  const levels = found.dict ?? {};
  const firsts = Object.entries(levels).map(([name, [first]]) => [name, first]);
  return {
    url: [...steps.filter(Boolean), 'tiles.json']
      .map(encodeURIComponent)
      .join('/'),
    layer: found.layer,
    id: found.id,
    geometry: found.geometry[0],
    bounds: found.focus ?? found.bounds,
    minzoom: found.minzoom,
    isArchive: 'archive' in found,
    levels,
    start: found.start ?? Object.fromEntries(firsts),
    fields: found.fields,
  };
}

module.exports = { readTileSet };
