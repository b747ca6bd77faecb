import { Cursor } from '../../io/bytes.js';

/** A stream's own copy of a piece of output, until its caller has taken it all. */
export class PendingOutput extends Cursor {
  /** Replaces what it holds. */
  hold(piece: Uint8Array): void {
    // An eighth to spare, so that pieces of about one size don't each need a new array.
    const bytes = piece.length > this.bytes.length ? new Uint8Array(piece.length + (piece.length >> 3)) : this.bytes;
    bytes.set(piece);
    this.moveTo(bytes, 0, piece.length);
  }
}
