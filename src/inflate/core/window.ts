import { Deflate } from '../../format/deflate.js';
import { copyBytes } from '../../io/bytes.js';
import type { BitReader } from './bit-reader.js';
import { BYTES, Layout, TABLE } from './workspace.js';

/** The stream whose tables and input are in the workspace. */
let active: Window | undefined;
/** The stream whose output is in the workspace's other window. */
let previous: Window | undefined;
/** Unset until there is a stream that can be paused, so that a program of one-call functions can leave it out. */
let takeTurn: ((window: Window) => void) | undefined;

/**
 * One stream's recent output, as positions in the workspace, and the copy of its state while other streams decode.
 */
export class Window {
  /** Where the history ends after a slide. */
  start: number = Layout.FirstWindow;
  // historyStart <= delivered <= written. Only the last symbol can be written and not yet delivered, so to move the
  // last 32 KiB is to move all that matters.
  historyStart = this.start;
  delivered = this.start;
  written = this.start;
  /** A copy of this stream's tables, if there is one yet. Nothing writes to it, so streams may share it. */
  savedTables: Int32Array | undefined;
  /** A copy of the history, and after it one of the kept input. */
  saved: Uint8Array | undefined;

  constructor(readonly reader: BitReader) {}

  /** Call it before using the workspace, which is then this stream's until another's call. */
  activate(): void {
    takeTurn?.(this);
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
  moveTo(start: number): void {
    const shift = start - this.written;
    this.historyStart = Math.max(this.historyStart + shift, start - Deflate.WindowSize);
    this.delivered += shift;
    this.written = this.start = start;
  }
}

/** Call it before starting a stream that others may interrupt. */
export function shareWorkspace(): void {
  takeTurn = switchTo;
}

/**
 * The two streams that ran last have a window each, so changing between them moves only their tables and kept input.
 * A third makes the older of them save its history too.
 *
 * A stack overflow can cut any call short, this one included, and must spoil only the stream that met it.
 */
function switchTo(next: Window): void {
  if (active === next) return;
  const hasWindow = previous === next;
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

  if (!hasWindow) next.moveTo(previous?.start === Layout.FirstWindow ? Layout.SecondWindow : Layout.FirstWindow);
  if (next.saved && next.savedTables) {
    TABLE.set(next.savedTables);
    copyBytes(next.saved, Deflate.WindowSize, BYTES, 0, next.reader.end >> 3);
    if (!hasWindow) copyBytes(next.saved, 0, BYTES, next.start - Deflate.WindowSize, Deflate.WindowSize);
  }
  active = next;
}
