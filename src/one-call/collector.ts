import { outputLimitError } from '../inflate/errors.js';
import { Deflate } from '../inflate/format.js';
import { Step, type Unpacker } from '../inflate/unpacker.js';
import { concatenate, viewOf } from '../io/bytes.js';
import { Cursor } from '../io/cursor.js';

const enum Segment {
  MinSize = 1 << 18,
  /** Keeps positions within the fast loop's reach. */
  MaxSize = 0x7ff00000,
}

/**
 * The first segment when the size is unknown, so that a small result costs one allocation. All calls share it: none
 * runs any of its caller's code, and each copies out what it has written.
 */
let scratch: Cursor | undefined;

/**
 * Collects all of an unpacker's output. If the first guess at its size is right, that array is the result. Otherwise
 * more segments follow, each headed by a copy of the history, and are joined once at the end: growing one array by
 * doubling would copy more, and peak at over three times the output.
 */
export class Collector {
  readonly #limit: number;
  readonly #into: Uint8Array | undefined;
  readonly #pieces: Uint8Array[] = [];
  /** The length of all the pieces. */
  #length = 0;
  #output!: Cursor;
  /** Where the output starts in the present segment. */
  #start = 0;

  constructor(limit: number, into: Uint8Array | undefined) {
    this.#limit = Math.min(limit, into?.length ?? limit);
    this.#into = into;
  }

  /** Runs the unpacker to its end. `expectedSize` is 0 if unknown. After a throw, {@link result} has the good bytes. */
  collect(unpacker: Unpacker, input: Cursor, expectedSize: number): void {
    const { dictionary } = unpacker;
    const size = Math.min(expectedSize, this.#limit, Segment.MaxSize);
    if (dictionary) this.#openSegment(dictionary, size || Deflate.WindowSize);
    else if (this.#into || size) this.#open(new Cursor(this.#into ?? new Uint8Array(size)), 0);
    else this.#open((scratch ??= new Cursor(new Uint8Array(Segment.MinSize))), 0);

    for (let step; step !== Step.End;) {
      const output = this.#output;
      try {
        step = unpacker.advance(input, output, true);
      } finally {
        // The byte that passes the limit comes before any fault that the same call met.
        // eslint-disable-next-line no-unsafe-finally
        if (this.#length + output.position - this.#start > this.#limit) throw outputLimitError(this.#limit);
      }
      if (step === Step.NeedsRoom) {
        this.#closeSegment();
        this.#openSegment(viewOf(output.bytes, 0, output.position), Math.max(this.#length >>> 1, Segment.MinSize));
      }
    }
  }

  /** The output, in `into` or in an `ArrayBuffer` of its own. Call it once. */
  result(): Uint8Array {
    const { bytes, position } = this.#output;
    const into = this.#into;
    const isWhole = this.#length === 0 && this.#start === 0 && this.#output !== scratch;
    if (isWhole && !into && position === bytes.length) return bytes;
    if (isWhole && bytes.buffer === into?.buffer) return viewOf(bytes, 0, position);
    this.#closeSegment();
    return concatenate(this.#pieces, this.#length, into && viewOf(into, 0, this.#length));
  }

  /** One byte more than the limit allows is what tells too much from just enough. */
  #room(size: number): number {
    return Math.min(size, this.#limit - this.#length + 1, Segment.MaxSize);
  }

  #open(output: Cursor, start: number): void {
    this.#output = output;
    output.position = this.#start = start;
    output.end = start + this.#room(output.bytes.length - start);
  }

  #openSegment(before: Uint8Array, size: number): void {
    const history = before.subarray(-Deflate.WindowSize);
    const segment = new Uint8Array(history.length + this.#room(size));
    segment.set(history);
    this.#open(new Cursor(segment), history.length);
  }

  #closeSegment(): void {
    const length = this.#output.position - this.#start;
    this.#pieces.push(viewOf(this.#output.bytes, this.#start, length));
    this.#length += length;
  }
}
