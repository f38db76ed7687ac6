'use strict';

const { RESERVED_NAMES } = require('../../lib/find-workers');
const { refusal } = require('../../lib/refusal');
const { workersFolder } = require('../../lib/settings');

module.exports = {
  description: 'Generates a typed web worker and its test.',
  shouldTransformTypeScript: true,

  normalizeEntityName(name) {
    if (!/^[a-z][\w-]*$/i.test(name ?? '')) {
      throw refusal(
        'Give the worker a name of letters, digits and dashes, as in "ember generate worker math".',
      );
    }
    if (RESERVED_NAMES.includes(name)) {
      throw refusal(
        `ember-vector-data-view ships a worker called "${name}". Choose another name.`,
      );
    }
    return name;
  },

  fileMapTokens() {
    return { __workers__: () => workersFolder(this.project) };
  },

  locals() {
    return { folder: workersFolder(this.project) };
  },
};
