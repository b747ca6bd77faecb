import { Deflate } from '../../format/deflate.js';
import { type Cursor, NO_BYTES, viewOf } from '../../io/bytes.js';
import type { EncoderSettings } from './encode-all.js';
import type { Framing } from './framing.js';
import { Flush, SegmentEncoder } from './segment-encoder.js';
import { BLOCK_COUNTS, Size, SYMBOLS, WINDOW } from './workspace.js';

export { addHistory, Flush, release } from './segment-encoder.js';

/**
 * Compresses one raw, zlib or gzip stream that comes in pieces, and does no I/O. It gathers its input into segments,
 * which end at a flush or after `Size.Segment` bytes and nowhere else, so the output never depends on the pieces.
 * When another stream needs the workspace, this one takes a copy of its history and its open block.
 */
export class Encoder extends SegmentEncoder {
  /** Whether `next` has been called. */
  hasStarted = false;
  /** Whether `next` has returned the last piece. */
  isFinished = false;
  private readonly framing: Framing | undefined;
  protected gathered = NO_BYTES;
  private gatheredLength = 0;
  /** The strongest flush since the last input. */
  private flushed: Flush = Flush.Block;
  private saved: { history: Uint8Array; symbols: Int32Array; counts: Int32Array } | undefined;

  constructor(settings: EncoderSettings) {
    super(settings);
    this.framing = settings.framing;
    settings.prime?.(this);
  }

  /** Whether all input so far is in blocks that have ended, so that the level or the history may change. */
  get isBetweenBlocks(): boolean {
    return this.flushed !== Flush.None;
  }

  /** A flush is skipped if one as strong has come since the last input. After this call, the next one is not. */
  forgetFlush(): void {
    if (this.flushed === Flush.Sync || this.flushed === Flush.Full) this.flushed = Flush.Block;
  }

  /**
   * Returns the next piece of output, which may be empty. It returns nothing once it has taken all of `input` and done
   * `flush` after it. A piece may be a view of the shared workspace: copy it before any other code runs.
   */
  next(input: Cursor, flush: Flush): Uint8Array | undefined {
    const { framing } = this;
    if (!this.hasStarted) {
      this.hasStarted = true;
      if (framing) return framing.header(this.level, this.strategy);
    }
    if (this.flushed === Flush.Finish) {
      if (this.isFinished) return undefined;
      this.isFinished = true;
      return framing?.trailer();
    }

    const length = Math.min(input.end - input.position, Size.Segment - this.gatheredLength);
    let bytes: Uint8Array = NO_BYTES;
    if (length > 0) {
      bytes = viewOf(input.bytes, input.position, length);
      framing?.update(bytes);
      input.position += length;
      this.flushed = Flush.None;
    }
    // A full segment waits for more input or a flush, since either changes how it ends.
    const isFull = input.position < input.end;
    const isDue = isFull || flush > this.flushed;
    if (!isDue || this.gatheredLength > 0) this.gather(bytes);
    if (!isDue) return undefined;

    if (this.gatheredLength > 0) bytes = this.gathered.subarray(0, this.gatheredLength);
    this.gatheredLength = 0;
    this.flushed = isFull ? Flush.None : flush;
    const piece = this.encode(bytes, this.flushed);
    if (this.flushed === Flush.Full) this.start = this.end;
    return piece;
  }

  private gather(bytes: Uint8Array): void {
    const length = this.gatheredLength + bytes.length;
    if (length > this.gathered.length) {
      const larger = new Uint8Array(Math.min(Math.max(length, 4 * this.gatheredLength), Size.Segment));
      larger.set(this.gathered.subarray(0, this.gatheredLength));
      this.gathered = larger;
    }
    this.gathered.set(bytes, this.gatheredLength);
    this.gatheredLength = length;
  }

  protected override save(): void {
    this.saved = {
      history: WINDOW.slice(Math.max(this.start, this.end - Deflate.WindowSize), this.end),
      symbols: SYMBOLS.slice(0, this.symbolCount),
      counts: BLOCK_COUNTS.slice(),
    };
  }

  protected override restore(): void {
    if (!this.saved) return;
    WINDOW.set(this.saved.history, this.end - this.saved.history.length);
    SYMBOLS.set(this.saved.symbols);
    BLOCK_COUNTS.set(this.saved.counts);
    this.saved = undefined;
  }
}
