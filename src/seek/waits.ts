import { onAbort } from '../io/abort.js';

/** Waits that a signal or their owner can cut short, even if what they wait for has stalled. */
export class Waits {
  private readonly rejects = new Set<(error: unknown) => void>();

  /** Settles as `work` does, unless it is cut short first. The signal must not have been aborted yet. */
  async for<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    let cutShort!: (error: unknown) => void;
    const stopListening = onAbort(signal, (reason) => cutShort(reason));
    try {
      return await new Promise((resolve, reject) => {
        this.rejects.add((cutShort = reject));
        work().then(resolve, reject);
      });
    } finally {
      this.rejects.delete(cutShort);
      stopListening();
    }
  }

  rejectAll(error: unknown): void {
    for (const reject of this.rejects) reject(error);
  }
}
