'use strict';

/** @param {string} message @returns {Error} An error that ember-cli prints without a stack. */
const refusal = (message) =>
  Object.assign(new Error(message), { isSilentError: true });

module.exports = { refusal };
