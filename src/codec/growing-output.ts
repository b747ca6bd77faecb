import { allocate, type ByteArray, concatenate, Cursor, viewOf } from '../io/bytes.js';

const enum Growth {
  /** A size that a file states may ask for no more than this many times the compressed size. */
  MaxTrustedRatio = 32,
  MinPiece = 16384,
}

/** The output size that a file states, such as gzip's ISIZE, if it may be allocated on trust; otherwise 0. */
export function trustedSize(claimed: number, inputLength: number): number {
  return claimed <= inputLength * Growth.MaxTrustedRatio ? claimed : 0;
}

/**
 * Collects an output whose size is only a guess. Write to it as to any cursor, and {@link grow} it when it is full.
 *
 * If the guess is right, the first array is the result. Otherwise more pieces follow, and are joined once at the end:
 * growing one array by doubling would copy more, and peak at over three times the output.
 */
export class GrowingOutput extends Cursor {
  protected readonly guess: number;
  private readonly lengthLimit: number;
  protected readonly fullPieces: Uint8Array[] = [];
  private fullLength = 0;

  /** `guess` is at most `limit`. With a guess of 0, `first` may be an array that is only borrowed. */
  constructor(guess: number, limit = Infinity, first: ByteArray = allocate(guess)) {
    super(first);
    this.end = Math.min(first.length, limit);
    this.guess = guess;
    this.lengthLimit = limit;
  }

  /** How much has been written. */
  get length(): number {
    return this.fullLength + this.position;
  }

  /** Moves to a new piece. At the limit that has one byte, which tells too much output from the end or a fault. */
  grow(): void {
    this.fullPieces.push(viewOf(this.bytes, 0, this.position));
    const length = (this.fullLength = this.length);
    this.moveTo(allocate(Math.min(this.lengthLimit - length, Math.ceil(length / 2) + Growth.MinPiece) || 1));
  }

  /** All that has been written, in an array that fills its own `ArrayBuffer`. */
  toBytes(): Uint8Array {
    if (this.guess > 0 && this.length === this.guess) return this.fullPieces[0] ?? this.bytes;
    return concatenate([...this.fullPieces, viewOf(this.bytes, 0, this.position)]);
  }
}
