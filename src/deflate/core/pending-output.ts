import { Cursor } from '../../io/bytes.js';
import { Size } from './workspace.js';

/** A stream's own copy of a piece of output, until its caller has taken it all. */
export class PendingOutput extends Cursor {
  /** Replaces what it holds. */
  hold(piece: Uint8Array): void {
    const room = this.bytes.length;
    const isWasteful = room > Size.KeptBuffer && piece.length > 0 && piece.length < room >> 3;
    // An eighth to spare, so that pieces of about one size don't each need a new array.
    const bytes = piece.length > room || isWasteful ? new Uint8Array(piece.length + (piece.length >> 3)) : this.bytes;
    bytes.set(piece);
    this.moveTo(bytes, 0, piece.length);
  }
}
