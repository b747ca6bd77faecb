import type { Call } from '../call.js';
import type { Job } from '../job.js';
import type { DecodedPiece } from './piece.js';
import { borrowMemory, copyShared, returnMemory } from './shared-memory.js';

/** A piece that has been given to the workers, and the shared memory that it is lent until it is dropped. */
export class Order {
  /** The piece's input, with the overlap. */
  readonly input: Uint8Array;
  /** What a worker has made of it. */
  piece: DecodedPiece | undefined;
  /** Whether a worker may be using its memory. */
  isRunning = false;
  #memory: Uint8Array | undefined;
  #isDropped = false;

  /** `start` and `end` are the offsets of its own input, without the overlap. It copies `bytes`. */
  constructor(
    readonly start: number,
    readonly end: number,
    bytes: Uint8Array,
    sharesMemory: boolean,
  ) {
    const memory = (this.#memory = sharesMemory ? borrowMemory() : undefined);
    if (memory) copyShared(bytes, memory, 0);
    this.input = memory?.subarray(0, bytes.length) ?? bytes.slice();
  }

  /** Runs a job with its memory. `onAnswer` is not called once the order has been dropped. */
  async run<In, Out>(call: Call, job: Job<In, Out>, input: In, onAnswer: (answer: Out) => void): Promise<void> {
    this.isRunning = true;
    const answer = await call.run(job, { ...input, memory: this.#memory }, () => {
      // The worker that died may still write to it, so it is never lent again.
      this.#memory = undefined;
      return input;
    });
    this.isRunning = false;
    if (this.#isDropped) this.drop();
    else onAnswer(answer);
  }

  /** Gives its memory back, as soon as no worker is using it. */
  drop(): void {
    this.#isDropped = true;
    if (this.isRunning) return;
    returnMemory(this.#memory);
    this.#memory = undefined;
  }
}
