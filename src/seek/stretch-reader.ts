import { TimeSlice } from '../async/time-slice.js';
import { inflateRaw } from '../codec/inflate.js';
import { Deflate } from '../format/deflate.js';
import { Gzip, GzipFlag } from '../gzip/header.js';
import { Step } from '../inflate/format-decoder.js';
import { Cursor } from '../io/bytes.js';
import { IOException, type ZipException } from '../io/exceptions.js';
import { throwIfAborted } from '../io/abort.js';
import { bytesOfRange, type RangeSource } from '../io/range/range-source.js';
import { mismatchError } from './errors.js';
import { readAhead } from './read-ahead.js';
import { StretchDecoder } from './stretch-decoder.js';
import { endOffset, endPosition, Start, type Stretch, type StretchTable } from './stretch.js';

/** How much is decoded between two chances to pause, of input and of output. */
const STEP_LENGTH = 2 ** 18;

/** A decoder that starts at a point of an index. Its offsets count from there. */
function decoderAt({ start, bitOffset, window: packed, memberCrc, memberSize }: Stretch): StretchDecoder {
  if (start !== Start.Block) return new StretchDecoder({});
  const window = inflateRaw(packed, { maxOutputBytes: Deflate.WindowSize });
  const checkpoint = { offset: 0, bitOffset, window, checksum: memberCrc, size: memberSize };
  return new StretchDecoder({}, GzipFlag.Reserved, checkpoint);
}

/** Decodes stretches in order, from one that a decoder can start at, and checks each before it hands it over. */
export class StretchReader {
  /** The number of the stretch that it reads next. */
  next: number;
  private readonly source: RangeSource;
  private readonly table: StretchTable;
  private readonly firstOffset: number;
  private readonly decoder: StretchDecoder;
  /** The offset in the file of the first byte that the decoder has not taken. */
  private offset: number;

  constructor(source: RangeSource, table: StretchTable, first: number) {
    this.source = source;
    this.table = table;
    this.next = first;
    this.offset = this.firstOffset = table.stretches[first].offset;
    this.decoder = this.explaining(() => decoderAt(table.stretches[first]));
  }

  private get isAtLast(): boolean {
    return this.next === this.table.stretches.length - 1;
  }

  /** Yields each stretch up to number `last`, in an array of its own. It asks the source for one range. */
  async *readThrough(last: number, signal?: AbortSignal): AsyncGenerator<Uint8Array, void, undefined> {
    const { table } = this;
    const chunks = readAhead(this.source, this.offset, Math.max(endOffset(table, last) - this.offset, 0), signal);
    const input = new Cursor();
    const slice = new TimeSlice();
    try {
      while (this.next <= last) {
        const output = new Cursor(new Uint8Array(endPosition(table, this.next) - table.stretches[this.next].position));
        do {
          if (input.position === input.bytes.length) input.moveTo((await chunks.next()).value ?? undefined);
          if (slice.isOver) await slice.pause();
          throwIfAborted(signal);
        } while (this.explaining(() => this.decode(input, output)));
        this.check(output);
        if (this.isAtLast) await this.checkNoMemberFollows(signal);
        this.next++;
        yield output.bytes as Uint8Array;
      }
    } finally {
      await chunks.return();
    }
  }

  /** Takes a step in the present stretch, as far as the input goes, and tells whether there is more to do. */
  private decode(input: Cursor, output: Cursor): boolean {
    const start = input.position;
    const end = endOffset(this.table, this.next);
    input.end = Math.min(input.bytes.length, start + Math.max(end - this.offset, 0), start + STEP_LENGTH);
    output.end = Math.min(output.bytes.length, output.position + STEP_LENGTH);
    let step;
    do step = this.decoder.advance(input, output, false);
    while (step === Step.Paused ? output.position < output.end : step !== Step.NeedsInput && step !== Step.End);
    this.offset += input.position - start;
    return step === Step.Paused ? output.end < output.bytes.length : step === Step.NeedsInput && this.offset < end;
  }

  private check(output: Cursor): void {
    const { crc } = this.table.stretches[this.next];
    if (output.position < output.bytes.length) throw this.mismatch('are missing');
    if (crc !== undefined && crc !== this.decoder.endStretch()) throw this.mismatch('have the wrong CRC');
    // A CRC does not show that more data follows.
    const mustEndMember = crc === undefined || this.isAtLast;
    if (mustEndMember && this.firstOffset + this.decoder.bytesConsumed !== endOffset(this.table, this.next)) {
      throw this.mismatch('do not end with a member');
    }
  }

  /** A file that is padded to a fixed length can gain a member, and keep that length. */
  private async checkNoMemberFollows(signal?: AbortSignal): Promise<void> {
    const [first, second] = await bytesOfRange(this.source, this.table.membersEnd, 2, signal);
    if ((first | (second << 8)) === Gzip.Magic) throw this.mismatch('are not the last');
  }

  /** The whole file was decoded when it was indexed, so a fault in the data means that it is no longer that file. */
  private explaining<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof IOException ? this.mismatch(`cannot be decoded (${error.message})`, error) : error;
    }
  }

  private mismatch(problem: string, cause?: unknown): ZipException {
    const { table, next } = this;
    const range = `${table.stretches[next].position} to ${endPosition(table, next)}`;
    return mismatchError(`the decoded bytes from ${range} ${problem}`, cause);
  }
}
