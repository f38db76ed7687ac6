'use strict';

/** The likeliest first. */
const PLACE_NAMES = [
  /^name$/i,
  /^(cty|county|city|place)_?name$|^(admin|title|label|namelsad|naam|nom|nombre|gen)$/i,
  /name/i,
];
const GROUP_NAME =
  /state|^st_?name$|region|country|province|district|type|categor|kind|class|group/i;

/**
 * @param {readonly string[]} columns
 * @returns {number} The column that most likely holds each place's name, or -1.
 */
const nameColumn = (columns) =>
  PLACE_NAMES.map((form) => columns.findIndex((name) => form.test(name))).find(
    (index) => index >= 0,
  ) ?? -1;

/** @param {string} name @returns {boolean} Whether it names something that places share, such as their state. */
const isGroupName = (name) => GROUP_NAME.test(name);

module.exports = { isGroupName, nameColumn };
