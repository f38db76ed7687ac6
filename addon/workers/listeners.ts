// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each listener declares the value it expects
export type Listener = (value: any) => unknown;

/** Listeners by event name. */
export class Listeners {
  readonly #byName = new Map<string, Listener[]>();

  readonly on = (name: string, listener: Listener): (() => void) => {
    if (typeof listener !== 'function')
      throw new TypeError(`"${name}" needs a listener function.`);
    this.#byName.set(name, [...new Set([...this.of(name), listener])]);
    return () => this.off(name, listener);
  };

  readonly off = (name: string, listener?: Listener): void => {
    const others = this.of(name).filter((other) => other !== listener);
    this.#byName.set(name, listener ? others : []);
  };

  of(name: string): Listener[] {
    return this.#byName.get(name) ?? [];
  }
}
