// What a worker gets for Ember's decorators, so that it can share a class with
// the app. Nothing renders there, so nothing is tracked or cached.
export function tracked() {}

export function cached() {}

/**
 * @param {object} _prototype
 * @param {string} _key
 * @param {PropertyDescriptor} descriptor
 * @returns {PropertyDescriptor}
 */
export function action(_prototype, _key, { value: method }) {
  const bound = new WeakMap();
  return {
    configurable: true,
    get() {
      if (!bound.has(this)) bound.set(this, method.bind(this));
      return bound.get(this);
    },
  };
}
