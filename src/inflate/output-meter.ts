import { checkByteCount } from '../io/options.js';
import { outputLimitError } from './errors.js';

/** Counts a stream's output against `maxOutputBytes`. Once the limit is passed, every call throws until a reset. */
export class OutputMeter {
  readonly limit: number;
  #total = 0;

  constructor(limit = Infinity) {
    this.limit = checkByteCount('maxOutputBytes', limit);
  }

  /** The total, less any byte that only showed the limit to be passed. */
  get delivered(): number {
    return Math.min(this.#total, this.limit);
  }

  /**
   * How many of `wanted` bytes are within the limit. At 0, a decoder tells the end of the data from too much of it by
   * decoding one more byte into an array of its own, and adding that.
   */
  allow(wanted: number): number {
    this.#check();
    return this.#total + wanted <= this.limit ? wanted : this.limit - this.#total;
  }

  /** As {@link allow}, for bytes that are known to exist, as stored ones are: it throws if none of them fits. */
  allowStored(wanted: number): number {
    if (this.#total === this.limit) this.add(wanted);
    return this.allow(wanted);
  }

  add(count: number): void {
    this.#total += count;
    this.#check();
  }

  reset(): void {
    this.#total = 0;
  }

  #check(): void {
    if (this.#total > this.limit) throw outputLimitError(this.limit);
  }
}
