import { outputLimitError } from './errors.js';
import { checkSize } from './options.js';

/** Counts a stream's output against `maxOutputBytes`. */
export class OutputMeter {
  total = 0;
  readonly limit: number;

  constructor(limit = Infinity) {
    this.limit = checkSize('maxOutputBytes', limit);
  }

  /** The total, less any byte that only showed the limit to be passed. */
  get delivered(): number {
    return Math.min(this.total, this.limit);
  }

  /**
   * How many of `wanted` bytes are within the limit. At 0, the way to tell the end from too much is to decode one
   * more byte somewhere else, and {@link add} it.
   */
  allow(wanted: number): number {
    this.add(0);
    return this.total + wanted <= this.limit ? wanted : this.limit - this.total;
  }

  /** Throws if the limit is now passed, as does every later call. */
  add(count: number): void {
    if ((this.total += count) > this.limit) throw outputLimitError(this.limit);
  }
}
