import { Deflate } from '../../format/deflate.js';
import { copyBytes } from '../../io/bytes.js';
import type { Window } from './window.js';
import { BYTES, copyOfTables, Layout, loadTables } from './workspace.js';

const enum Saved {
  RingSize = Deflate.WindowSize,
  RingMask = RingSize - 1,
  /** With this much input still to decode, one copy of all the history is cheaper than one for each match. */
  LongTurnBits = 8 * 128,
}

/**
 * A stream's state while others use the workspace. A short turn costs little: it adds only its own output to the saved
 * history, and takes back only the bytes that its matches copy.
 */
export class SavedStream {
  /** A ring that holds the stream's byte n at n modulo its size, and after it the kept input. */
  private readonly bytes = new Uint8Array(Saved.RingSize + Layout.MaxKeptInput);
  /** How many of the stream's bytes have gone into the ring. */
  private savedCount = 0;
  private tables: Int32Array | undefined;

  constructor(private readonly window: Window) {}

  saveTablesAndInput(): void {
    this.tables = this.window.needsTables() ? copyOfTables() : undefined;
    copyBytes(BYTES, 0, this.bytes, Saved.RingSize, this.keptInput());
  }

  restoreTablesAndInput(): void {
    if (this.tables) loadTables(this.tables);
    copyBytes(this.bytes, Saved.RingSize, BYTES, 0, this.keptInput());
  }

  /** Adds to the ring what has been written since the last call. */
  saveHistory(): void {
    const { origin, historyStart, written } = this.window;
    const from = Math.max(origin + this.savedCount, historyStart, written - Saved.RingSize);
    const index = this.ringIndex(from);
    const beforeWrap = Math.min(written - from, Saved.RingSize - index);
    copyBytes(BYTES, from, this.bytes, index, beforeWrap);
    copyBytes(BYTES, from + beforeWrap, this.bytes, 0, written - from - beforeWrap);
    this.savedCount = written - origin;
  }

  /** Starts the stream off in a window that holds another's bytes. */
  restoreUndelivered(): void {
    const window = this.window;
    // Only a stream that was cut short has more.
    window.historyStart = window.delivered = Math.max(window.delivered, window.written - Deflate.MaxMatch);
    this.restoreFew(window.delivered, window.written);
  }

  /** Brings back what a match needs from before `historyStart`. Returns false if it starts before the stream does. */
  restoreMatch(from: number, length: number): boolean {
    const { origin, historyStart, reader } = this.window;
    if (from < origin) return false;
    if (reader.end - reader.position >= Saved.LongTurnBits) this.restoreHistory();
    else this.restoreFew(from, Math.min(from + length, historyStart));
    return true;
  }

  /** Brings back all that a match could reach. */
  restoreHistory(): void {
    const window = this.window;
    const from = Math.max(window.origin, window.written - Saved.RingSize);
    if (from >= window.historyStart) return;
    const length = window.historyStart - from;
    const index = this.ringIndex(from);
    const beforeWrap = Math.min(length, Saved.RingSize - index);
    copyBytes(this.bytes, index, BYTES, from, beforeWrap);
    copyBytes(this.bytes, 0, BYTES, from + beforeWrap, length - beforeWrap);
    window.historyStart = from;
  }

  private restoreFew(from: number, end: number): void {
    const ring = this.bytes;
    const workspace = BYTES;
    for (let index = this.ringIndex(from); from < end; from++, index++) workspace[from] = ring[index & Saved.RingMask];
  }

  private ringIndex(position: number): number {
    return (position - this.window.origin) & Saved.RingMask;
  }

  private keptInput(): number {
    // Only a stream that was cut short has more.
    return Math.min(this.window.reader.end >> 3, Layout.MaxKeptInput);
  }
}
