import { MAX_STRETCH_LENGTH } from './stretch.js';

/** Enough for a read that crosses from one stretch of the greatest length into another. */
const CAPACITY = 2 * MAX_STRETCH_LENGTH;
/** The least that an entry counts for, so that the number of tiny stretches is bounded too. */
const MIN_COST = 1024;

/** The checked stretches that were used last, by number. */
export class StretchCache {
  /** A `Map` keeps its order, so the first is the one that was used longest ago. */
  private readonly entries = new Map<number, Uint8Array>();
  private cost = 0;

  has(number: number): boolean {
    return this.entries.has(number);
  }

  get(number: number): Uint8Array | undefined {
    const bytes = this.entries.get(number);
    if (bytes) this.set(number, bytes);
    return bytes;
  }

  set(number: number, bytes: Uint8Array): void {
    if (!this.entries.delete(number)) this.cost += Math.max(bytes.length, MIN_COST);
    this.entries.set(number, bytes);
    for (const [oldest, { length }] of this.entries) {
      if (this.cost <= CAPACITY) break;
      this.entries.delete(oldest);
      this.cost -= Math.max(length, MIN_COST);
    }
  }

  clear(): void {
    this.entries.clear();
    this.cost = 0;
  }
}
