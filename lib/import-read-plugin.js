'use strict';

const ENTRY = 'ember-vector-data-view/read';

/**
 * The parts of Babel's path to a call that are used here.
 * @typedef {object} Call
 * @property {{ callee: { type: string }, arguments: { value?: unknown }[] }} node
 * @property {(node: object) => void} replaceWith
 */

/**
 * A Babel plugin that makes `import()` of the reader work in a classic app. The
 * plugin of ember-auto-import would do, but it changes the app's other imports
 * too. The call itself stays, for that package to find, and for Embroider.
 * @param {{ template: { expression: (code: string) => (parts: object) => object } }} babel
 */
module.exports = function importRead({ template }) {
  const eitherWay = template.expression(
    `typeof emberAutoImportDynamic === 'function' ? emberAutoImportDynamic('${ENTRY}') : %%call%%`,
  );
  const done = new WeakSet();
  return {
    name: 'import-read',
    visitor: {
      /** @param {Call} call */
      CallExpression(call) {
        const { node } = call;
        const isOurs =
          node.callee.type === 'Import' && node.arguments[0]?.value === ENTRY;
        if (!isOurs || done.has(node)) return;
        done.add(node);
        call.replaceWith(eitherWay({ call: node }));
      },
    },
  };
};
