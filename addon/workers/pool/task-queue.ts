export interface Queued {
  id: number;
  priority: number;
}

function goesFirst(a: Queued, b: Queued): boolean {
  return a.priority === b.priority ? a.id < b.id : a.priority > b.priority;
}

/** Highest priority first, then oldest. A binary heap that deletes lazily. */
export class TaskQueue<T extends Queued> {
  #heap: T[] = [];
  readonly #live = new Set<T>();

  get size(): number {
    return this.#live.size;
  }

  add(task: T): void {
    const heap = this.#heap;
    this.#live.add(task);
    let at = heap.length;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (!goesFirst(task, heap[parent]!)) break;
      heap[at] = heap[parent]!;
      at = parent;
    }
    heap[at] = task;
  }

  delete(task: T): void {
    if (!this.#live.delete(task) || this.#heap.length <= 2 * this.size) return;
    // Rebuilding frees the arguments of deleted tasks. A sorted array is a valid heap.
    this.#heap = [...this.#live].sort((a, b) => (goesFirst(a, b) ? -1 : 1));
  }

  /** The queue must not be empty. */
  peek(): T {
    while (!this.#live.has(this.#heap[0]!)) this.#takeTop();
    return this.#heap[0]!;
  }

  take(): T {
    this.#live.delete(this.peek());
    return this.#takeTop();
  }

  #takeTop(): T {
    const heap = this.#heap;
    const top = heap[0]!;
    const last = heap.pop()!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      const sibling = heap[child + 1];
      if (sibling && goesFirst(sibling, heap[child]!)) child++;
      if (goesFirst(last, heap[child]!)) break;
      heap[at] = heap[child]!;
      at = child;
    }
    if (heap.length > 0) heap[at] = last;
    return top;
  }
}
