import { abortReason } from '../io/range/abort.js';

type Reject = (error: unknown) => void;

/** The waits that share a signal. */
interface Group {
  rejects: Set<Reject>;
  onAbort: () => void;
}

/** Waits that a signal or their owner can cut short, even if what they wait for has stalled. */
export class Waits {
  /** A signal has one listener, however many waits share it: Node warns of more than ten. */
  private readonly bySignal = new Map<AbortSignal | undefined, Group>();

  /** Settles as `work` does, unless it is cut short first. The signal must not have been aborted yet. */
  async for<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const { rejects, onAbort } = this.bySignal.get(signal) ?? this.listen(signal);
    let cutShort!: Reject;
    try {
      return await new Promise((resolve, reject) => {
        rejects.add((cutShort = reject));
        work().then(resolve, reject);
      });
    } finally {
      rejects.delete(cutShort);
      if (rejects.size === 0) {
        this.bySignal.delete(signal);
        signal?.removeEventListener('abort', onAbort);
      }
    }
  }

  rejectAll(error: unknown): void {
    for (const { rejects } of this.bySignal.values()) for (const reject of rejects) reject(error);
  }

  private listen(signal: AbortSignal | undefined): Group {
    const rejects = new Set<Reject>();
    const onAbort = (): void => rejects.forEach((reject) => reject(abortReason(signal as AbortSignal)));
    signal?.addEventListener('abort', onAbort);
    this.bySignal.set(signal, { rejects, onAbort });
    return { rejects, onAbort };
  }
}
