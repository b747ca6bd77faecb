import { type ByteArray, copyBytes, type Cursor, NO_BYTES } from '../../io/bytes.js';
import type { Framing } from './framing.js';
import type { Strategy } from './levels.js';
import { Flush, SegmentEncoder } from './segment-encoder.js';
import { Size } from './workspace.js';

export { Flush };

/**
 * Compresses one raw, zlib or gzip stream, and does no I/O. It gathers its input into segments, which end at a flush or
 * after `Size.Segment` bytes and nowhere else. That is why the output never depends on how the input was cut.
 */
export class Encoder {
  /** Whether `next` has been called. */
  hasStarted = false;
  /** Whether `next` has returned the last piece. */
  isFinished = false;
  private readonly segments: SegmentEncoder;
  private gathered = NO_BYTES;
  private gatheredLength = 0;
  /** The strongest flush since the last input. */
  private flushed: Flush = Flush.Block;

  constructor(
    level: number,
    strategy: Strategy,
    private readonly framing?: Framing,
  ) {
    this.segments = new SegmentEncoder(level, strategy);
  }

  /** Whether all input so far is in blocks that have ended, so that the settings or the history may change. */
  get isBetweenBlocks(): boolean {
    return this.flushed !== Flush.None;
  }

  /** Only between blocks. */
  setParameters(level: number, strategy: Strategy): void {
    this.segments.level = level;
    this.segments.strategy = strategy;
  }

  /** Lets later matches reach into `bytes[start, end)`. Only between blocks, and with a framing only at the start. */
  addDictionary(bytes: ByteArray, start: number, end: number): void {
    this.framing?.addDictionary?.(bytes, start, end);
    this.segments.addHistory(bytes, start, end);
  }

  /**
   * Returns the next piece of output, which may be empty. It returns nothing once it has taken all of `input` and done
   * `flush` after it. A piece may be a view of the shared workspace: copy it before any other code runs.
   */
  next(input: Cursor, flush: Flush): Uint8Array | undefined {
    const { framing, segments, gatheredLength } = this;
    if (!this.hasStarted) {
      this.hasStarted = true;
      if (framing) return framing.header(segments.level, segments.strategy);
    }
    if (this.flushed === Flush.Finish) {
      if (this.isFinished) return undefined;
      this.isFinished = true;
      return framing?.trailer();
    }

    const { bytes, position } = input;
    const end = Math.min(input.end, position + Size.Segment - gatheredLength);
    if (position < end) {
      framing?.update(bytes, position, end);
      input.position = end;
      this.flushed = Flush.None;
    }
    // A full segment waits for more input or a flush, since either changes how it ends.
    if (end < input.end) flush = Flush.None;
    else if (flush <= this.flushed) return void this.gather(bytes, position, end);

    this.flushed = flush;
    if (gatheredLength === 0) return segments.encode(bytes, position, end, flush);
    this.gather(bytes, position, end);
    this.gatheredLength = 0;
    return segments.encode(this.gathered, 0, gatheredLength + end - position, flush);
  }

  /** Says that the stream will not go on. */
  release(): void {
    this.segments.release();
  }

  private gather(bytes: ByteArray, start: number, end: number): void {
    const length = this.gatheredLength + end - start;
    if (length > this.gathered.length) {
      const larger = new Uint8Array(Math.min(Math.max(length, 4 * this.gatheredLength), Size.Segment));
      larger.set(this.gathered);
      this.gathered = larger;
    }
    copyBytes(bytes, start, this.gathered, this.gatheredLength, end - start);
    this.gatheredLength = length;
  }
}
