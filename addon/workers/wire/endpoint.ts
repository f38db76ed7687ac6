export type Post = (data: unknown, transfer: Transferable[]) => void;

/** A running worker, seen from outside. Browsers and Node differ only here. */
export interface Endpoint {
  post: Post;
  /** Ends the worker. Its listener is not called again. */
  terminate(): void;
  /** Whether the worker keeps a Node process from exiting. */
  keepAlive?(isNeeded: boolean): void;
}

export interface EndpointListener {
  onMessage(data: unknown): void;
  /** The worker failed to load, threw or closed itself. Terminate it. */
  onFailure(error: Error): void;
}

/** Starts any number of workers from one script. */
export interface Launcher {
  /** What error messages call the worker, such as `Worker "math" (/math.js)`. */
  label: string;
  /** Throws a `WorkerLoadError` if it can tell at once that it cannot start. */
  start(listener: EndpointListener): Endpoint;
}

/** The thread that started a worker, seen from inside. */
export interface Parent {
  post: Post;
  listen(onMessage: (data: unknown) => void): void;
}
