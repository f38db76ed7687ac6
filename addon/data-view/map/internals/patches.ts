type Method = (...args: unknown[]) => unknown;

/** Runs in place of a method. `next` is the method as it was. */
export type Wrapper = (next: Method, ...args: never[]) => unknown;

/** A method that some views have wrapped. */
interface Patch {
  wrappers: Wrapper[];
  undo(): void;
}

const patchesByTarget = new WeakMap<object, Map<string, Patch>>();

/** The engine's methods that one owner has wrapped. A method is given back when its last owner lets go. */
export class Patches {
  private readonly held: { target: object; name: string; wrapper: Wrapper }[] =
    [];

  /** Does nothing if the method is absent, or if this owner has wrapped it already. */
  wrap(target: object, name: string, wrapper: Wrapper): void {
    if (typeof Reflect.get(target, name) !== 'function') return;
    if (this.held.some((one) => one.target === target && one.name === name))
      return;
    if (!patchesByTarget.has(target)) patchesByTarget.set(target, new Map());
    const patches = patchesByTarget.get(target)!;
    if (!patches.has(name)) patches.set(name, install(target, name));
    patches.get(name)!.wrappers.push(wrapper);
    this.held.push({ target, name, wrapper });
  }

  restore(): void {
    for (const { target, name, wrapper } of this.held.splice(0)) {
      const patches = patchesByTarget.get(target)!;
      const patch = patches.get(name)!;
      patch.wrappers.splice(patch.wrappers.indexOf(wrapper), 1);
      if (patch.wrappers.length > 0) continue;
      patch.undo();
      patches.delete(name);
    }
  }
}

function install(target: object, name: string): Patch {
  const own = Object.getOwnPropertyDescriptor(target, name);
  const original = (Reflect.get(target, name) as Method).bind(target);
  const wrappers: Wrapper[] = [];
  const patched: Method = (...args) =>
    wrappers.reduce<Method>(
      (next, wrapper) =>
        (...given) =>
          wrapper(next, ...(given as never[])),
      original,
    )(...args);
  Reflect.set(target, name, patched);

  return {
    wrappers,
    undo() {
      // If other code has wrapped ours since, ours stays in place and only passes calls on.
      if (Object.getOwnPropertyDescriptor(target, name)?.value !== patched)
        return;
      if (own) Object.defineProperty(target, name, own);
      else Reflect.deleteProperty(target, name);
    },
  };
}
