import { Deflate } from '../../format/deflate.js';
import { copyBytes } from '../../io/bytes.js';
import type { BitReader } from './bit-reader.js';
import { BYTES, Layout, TABLE } from './workspace.js';

/** The stream whose tables and input are in the workspace. */
let active: Window | undefined;
/** The stream whose output is in the workspace's other window. */
let previous: Window | undefined;

/**
 * One stream's recent output, as positions in the workspace, and the copy of its state while other streams decode.
 *
 * The two streams that ran last have a window each, so changing between them moves only their tables and kept input.
 * A third makes the older of them save its history too.
 */
export class Window {
  /** Where the history ends after a slide. */
  start = 0;
  // historyStart <= delivered <= written. Only the last symbol can be written and not yet delivered, so to move the
  // last 32 KiB is to move all that matters.
  historyStart = 0;
  delivered = 0;
  written = 0;
  /** A copy of this stream's tables, if there is one yet. Nothing writes to it, so streams may share it. */
  savedTables: Int32Array | undefined;
  /** A copy of the history, and after it one of the kept input. */
  private saved: Uint8Array | undefined;

  constructor(private readonly reader: BitReader) {}

  /**
   * Call it before using the workspace, which is then this stream's until another's call. A stack overflow can cut any
   * call short, this one included, and must spoil only the stream that met it.
   */
  activate(): void {
    if (active === this) return;
    const hasWindow = previous === this;
    if (active) {
      active.savedTables ??= TABLE.slice();
      active.saved ??= new Uint8Array(Deflate.WindowSize + Layout.MaxKeptInput);
      // Only a stream that was cut short has more.
      copyBytes(BYTES, 0, active.saved, Deflate.WindowSize, Math.min(active.reader.end >> 3, Layout.MaxKeptInput));
      if (previous?.saved && !hasWindow) {
        copyBytes(BYTES, previous.written - Deflate.WindowSize, previous.saved, 0, Deflate.WindowSize);
      }
    }
    if (active || hasWindow) previous = active;
    active = undefined;

    if (!hasWindow) this.moveTo(previous?.start === Layout.FirstWindow ? Layout.SecondWindow : Layout.FirstWindow);
    if (this.saved && this.savedTables) {
      TABLE.set(this.savedTables);
      copyBytes(this.saved, Deflate.WindowSize, BYTES, 0, this.reader.end >> 3);
      if (!hasWindow) copyBytes(this.saved, 0, BYTES, this.start - Deflate.WindowSize, Deflate.WindowSize);
    }
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    active = this;
  }

  /** Says that the stream is over, so that nothing of it need be saved or kept. */
  close(): void {
    if (active === this) active = undefined;
    this.saved = this.savedTables = undefined;
  }

  /** Moves the last 32 KiB back, to end at `start`. */
  slide(): void {
    BYTES.copyWithin(this.start - Deflate.WindowSize, this.written - Deflate.WindowSize, this.written);
    this.moveTo(this.start);
  }

  /** Shifts the positions, so that `written` is at a new `start`. */
  private moveTo(start: number): void {
    const shift = start - this.written;
    this.historyStart = Math.max(this.historyStart + shift, start - Deflate.WindowSize);
    this.delivered += shift;
    this.written = this.start = start;
  }
}
