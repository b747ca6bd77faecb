/** A `Worker` of the web, or of `node:worker_threads`. */
export interface PoolWorker {
  /** Sends the worker a message. */
  postMessage(message: unknown): void;
  /** Ends it. */
  terminate(): unknown;
}
