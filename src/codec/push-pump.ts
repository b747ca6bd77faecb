import { IllegalStateException } from '../io/exceptions.js';
import { type ChunkCodec, Step } from './chunk-codec.js';

/** Takes the next piece of output, of at most 64 KiB. The array is the callback's to keep. */
export type DataCallback = (bytes: Uint8Array<ArrayBuffer>) => void;

/** The synchronous pump: it runs a {@link ChunkCodec} until that needs input, and hands its output to a callback. */
export class PushPump {
  readonly #codec: ChunkCodec;
  readonly #onData: DataCallback;
  #isRunning = false;
  #isInputOver = false;
  /** Boxed, since a callback can throw `undefined`. */
  #failure: { error: unknown } | undefined;

  constructor(codec: ChunkCodec, onData: DataCallback) {
    if (typeof onData !== 'function') throw new TypeError('Expected a function after the format, to take the output');
    this.#codec = codec;
    this.#onData = onData;
  }

  /** Calls `supply`, which gives the codec something to do, and delivers all the output of that. */
  run(supply: () => void): void {
    if (this.#failure) throw this.#failure.error;
    if (this.#isRunning) throw new IllegalStateException('onData may not call its own stream');
    if (this.#isInputOver) throw new IllegalStateException('end() has been called');
    supply();
    const onData = this.#onData;
    this.#isRunning = true;
    try {
      for (let step; (step = this.#codec.next()) !== Step.NeedsInput && step !== Step.End;) {
        if (typeof step === 'object') onData(step.slice());
      }
    } catch (error) {
      // The callback's errors are final too: the rest of the chunk is lost, since the caller may now reuse it.
      this.#failure = { error };
      this.#codec.close();
      throw error;
    } finally {
      this.#isRunning = false;
    }
  }

  /** `supplyLast` may give the codec a last chunk. A second call does nothing. */
  end(supplyLast?: () => void): void {
    if (this.#isInputOver) return;
    this.run(() => {
      supplyLast?.();
      this.#codec.endInput();
    });
    this.#isInputOver = true;
    this.#codec.close();
  }
}

/** In pako and fflate, a second argument ends or flushes. To ignore it would leave data unchecked, or unwritten. */
export function refuseLastFlag(flag: unknown, third: unknown): void {
  // `chunks.forEach(push)` passes an index, and then the list.
  if (flag && third === undefined) {
    throw new TypeError('push takes no second argument: call push(chunk), and then end() or flush()');
  }
}
