'use strict';

// An app that builds no v1 addons gets this in place of index.js, which is for ember-cli alone.

const { NEEDS_PREBUILD } = require('./prebuild');

// This marks it as CommonJS, or a bundler would only complain of missing exports.
module.exports = {};

throw new Error(NEEDS_PREBUILD);
