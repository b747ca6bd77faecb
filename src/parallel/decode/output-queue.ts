import type { Format } from '../../format/names.js';
import type { FormatCheckpoint } from '../../inflate/resumable-decoder.js';
import { type Cursor, viewOf } from '../../io/bytes.js';
import type { Order } from './order.js';
import { CHECKSUMS, type DecodedPiece, type Position } from './piece.js';
import type { Resolved } from './resolve-markers.js';
import { copyShared } from './shared-memory.js';

/** A position in the whole input, with the output before it. */
export interface Front extends Position {
  readonly window: Uint8Array;
}

/** A piece that is known to start where the one before it ends. */
export interface Joined {
  readonly order: Order;
  readonly piece: DecodedPiece;
  readonly end: Front;
  resolved?: Resolved;
}

/** What is left of the output of the piece that is being delivered. */
interface Delivery {
  readonly order: Order;
  readonly parts: Uint8Array[];
}

/** Delivers joined pieces in order, and checks the trailers that workers took on trust. */
export class OutputQueue {
  /** The place after all that has been, or is being, delivered. The ordinary decoder can go on from it. */
  checkpoint: FormatCheckpoint;
  /** Of the members that have begun in its pieces. */
  framingSize = 0;
  /** The pieces whose delivery has not begun. */
  readonly waiting: Joined[] = [];

  readonly #format: Format;
  #delivery: Delivery | undefined;

  constructor(format: Format, from: FormatCheckpoint) {
    this.#format = format;
    this.checkpoint = from;
  }

  get isEmpty(): boolean {
    return this.waiting.length === 0 && !this.#delivery;
  }

  /** Whether {@link deliver} has something to do. */
  get isReady(): boolean {
    return Boolean(this.#delivery ?? this.waiting[0]?.resolved);
  }

  /** Writes what is ready, as far as it fits. Returns false if it has come to a piece with a wrong trailer. */
  deliver(output: Cursor): boolean {
    const target = viewOf(output.bytes);
    while (this.isReady) {
      this.#delivery ??= this.#takeNext();
      if (!this.#delivery) return false;
      const { order, parts } = this.#delivery;
      for (; parts.length > 0; parts.shift()) {
        const count = Math.min(parts[0].length, output.end - output.position);
        copyShared(parts[0].subarray(0, count), target, output.position);
        output.position += count;
        parts[0] = parts[0].subarray(count);
        if (parts[0].length > 0) return true;
      }
      this.#delivery = undefined;
      order.drop();
    }
    return true;
  }

  /** Gives up all that has not been delivered. */
  clear(): void {
    for (const { order } of this.waiting.splice(0)) order.drop();
    this.#delivery?.order.drop();
    this.#delivery = undefined;
  }

  /** Moves the checkpoint past the next piece, which is resolved, and returns its output, unless its trailer is wrong. */
  #takeNext(): Delivery | undefined {
    const { order, piece, end, resolved } = this.waiting[0] as Required<Joined>;
    const { first, later } = piece;
    const { combine } = CHECKSUMS[this.#format];
    const { length } = resolved.bytes;
    const checksum = combine(combine(this.checkpoint.checksum, resolved.checksum, length), first.checksum, first.size);
    const size = this.checkpoint.size + length + first.size;
    if (later && (later.trailer.checksum !== checksum || later.trailer.size !== size >>> 0)) return undefined;
    const { bit, block, window } = end;
    const offset = Math.floor(bit / 8);
    this.checkpoint = { offset, bitOffset: bit % 8, block, window, ...(later?.last ?? { checksum, size }) };
    this.framingSize += later?.framingSize ?? 0;
    this.waiting.shift();
    return { order, parts: [resolved.bytes, piece.bytes] };
  }
}
