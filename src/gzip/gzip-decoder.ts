import { CheckpointDecoder } from '../inflate/core/checkpoint-decoder.js';
import { Step } from '../inflate/format-decoder.js';
import { type DecodeOptions, trailingDataOf } from '../inflate/options.js';
import { checkpointOf, type FormatCheckpoint, type ResumableDecoder } from '../inflate/resumable-decoder.js';
import type { Cursor } from '../io/bytes.js';
import type { Given } from '../io/options.js';
import { BareGzipDecoder } from './bare-gzip-decoder.js';
import { GzipParser, Place } from './gzip-parser.js';
import { GzipFlag, type GzipHeader, TRAILER_LENGTH } from './header.js';

/** The decoder of gzip data. It tells of each member, and can stop between two blocks and start there. */
export class GzipDecoder extends BareGzipDecoder<GzipParser, CheckpointDecoder> implements ResumableDecoder {
  stopsAtBlockEnd = false;
  /** The length of the headers that it has read, and of their members' trailers. */
  framingSize = 0;

  /**
   * A header with one of `reservedFlags` is refused. With a checkpoint, it starts `from` there, and its offsets are
   * still those of the whole file. It then has no `header`, and a `bytesConsumed` of 0, until it has read its own.
   */
  constructor(options: Given<DecodeOptions>, reservedFlags: number = GzipFlag.Reserved, from?: FormatCheckpoint) {
    const rule = trailingDataOf(options, 'gzip');
    const place = from ? Place.Body : Place.Header;
    super(new GzipParser(rule, options.concatenated ?? true, reservedFlags, place), CheckpointDecoder);
    if (!from) return;
    this.body = new CheckpointDecoder();
    this.body.resume(from);
    this.parser.bytesTaken = from.offset;
    this.crc = from.checksum;
    this.size = from.size;
  }

  /** The last complete header. */
  get header(): GzipHeader | undefined {
    return this.parser.header;
  }

  get bytesConsumed(): number {
    return this.parser.bytesConsumed;
  }

  get isInMember(): boolean {
    return this.parser.place !== Place.End && !this.parser.isBetweenMembers();
  }

  get faultOffset(): number | undefined {
    return this.parser.faultOffset;
  }

  get isInBody(): boolean {
    return this.parser.place === Place.Body;
  }

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    if (this.body) this.body.stopsAtBlockEnd = this.stopsAtBlockEnd;
    const step = super.advance(input, output, isLastInput);
    if (step === Step.MemberStart) {
      this.framingSize += this.parser.bytesTaken - (this.header as GzipHeader).offset + TRAILER_LENGTH;
    }
    return step;
  }

  checkpoint(): FormatCheckpoint {
    return checkpointOf(this.body, this.parser.bytesTaken + this.bodyLength, this.crc, this.size);
  }

  /**
   * In place of any `trailingData`: end at whatever follows a member and does not start with the magic number, and
   * leave the caller to judge it. It starts at `bytesConsumed`, with the {@link lookahead}.
   */
  stopAtTrailingData(): void {
    this.parser.rule = 'stop';
  }

  lookahead(): Uint8Array {
    return this.parser.lookahead();
  }

  /** With `concatenated: false`: go on to one more member after the present one. */
  requestMember(): void {
    this.parser.requestMember();
  }
}
