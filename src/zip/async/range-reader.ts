import { TimeSlice } from '../../async/time-slice.js';
import { NO_BYTES } from '../../io/bytes.js';
import { IOException } from '../../io/exceptions.js';
import { chunksOfRange, clipRange, type RangeSource } from '../../io/range/range-source.js';
import type { Range, RangeParser } from '../records/parsers.js';

/** Runs parsers over a {@link RangeSource}, and asks it only once for the ranges that lie in one run. */
export class RangeReader {
  /** Made for the first request, where the platform has the class. */
  private controller: AbortController | undefined;
  private isClosed = false;
  private run: AsyncGenerator<Uint8Array, void> | undefined;
  private runEnd = 0;
  /** What has come and not been used, which starts at `position`. */
  private chunk: Uint8Array = NO_BYTES;
  private position = 0;

  /** `tail` is the end of the source, if that is in hand. */
  constructor(
    private readonly source: RangeSource,
    private readonly tail: Uint8Array = NO_BYTES,
  ) {}

  async parse<Result>(parser: RangeParser<Result>): Promise<Result> {
    let step = parser.next();
    for (const slice = new TimeSlice(); !step.done;) {
      const bytes = await this.read(step.value);
      if (slice.isOver) await slice.pause();
      step = parser.next(bytes);
    }
    return step.value;
  }

  private async read(range: Range): Promise<Uint8Array> {
    const inTail = range.position - (this.source.size - this.tail.length);
    if (inTail >= 0) return this.tail.subarray(inTail, inTail + range.length);
    const bytes = new Uint8Array(clipRange(this.source.size, range.position, range.length));
    let filled = 0;
    for await (const chunk of this.chunks(range)) {
      bytes.set(chunk, filled);
      filled += chunk.length;
    }
    return bytes;
  }

  /** The part of a range that lies within the source, as it comes. */
  async *chunks({ position, length, runEnd = 0 }: Range): AsyncGenerator<Uint8Array, void> {
    const end = position + clipRange(this.source.size, position, length);
    if (end > position && !this.isClosed && (position < this.position || end > this.runEnd)) {
      this.endRun();
      this.position = position;
      this.runEnd = Math.max(end, runEnd);
      if (typeof AbortController === 'function') this.controller ??= new AbortController();
      this.run = chunksOfRange(this.source, position, this.runEnd - position, this.controller?.signal);
    }
    while (position < end) {
      if (this.chunk.length === 0) {
        const next = await this.run?.next();
        if (!next?.value || this.isClosed) throw new IOException('Stream closed');
        this.chunk = next.value;
      }
      const used = this.chunk.subarray(0, end - this.position);
      const wanted = used.subarray(position - this.position);
      this.chunk = this.chunk.subarray(used.length);
      this.position += used.length;
      position += wanted.length;
      if (wanted.length > 0) yield wanted;
    }
  }

  private endRun(): void {
    // No more of it is wanted, so how it ends does not matter.
    this.run?.return().catch(() => {});
    this.run = undefined;
    this.chunk = NO_BYTES;
  }

  /** Drops any request that is open. */
  close(): void {
    if (this.isClosed) return;
    this.endRun();
    this.isClosed = true;
    this.controller?.abort();
  }
}
