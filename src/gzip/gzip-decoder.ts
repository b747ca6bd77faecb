import { crc32 } from '../checksum/crc32-update.js';
import { type Decoder, Status } from '../inflate/core/decoder.js';
import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { type FormatDecoder, Step, stepOf } from '../inflate/format-decoder.js';
import type { DecodeOptions, Given } from '../inflate/options.js';
import type { Cursor } from '../io/bytes.js';
import { GzipFraming, Place } from './framing.js';
import { GzipFlag, type GzipHeader } from './header.js';

/** The {@link FormatDecoder} of gzip data: it drives the framing, and decodes and sums each member's body. */
export class GzipDecoder implements FormatDecoder {
  /** The CRC-32, signed, of the present member's output so far. */
  crc = 0;
  /** The size of that output. */
  size = 0;
  /** The present member's decoder. At `Step.MemberStart` a subclass may replace it, and the two sums above. */
  protected body!: Decoder;
  private readonly gzipFraming: GzipFraming;
  private bodyLength = 0;

  /** A header with one of `reservedFlags` is refused. */
  constructor({ trailingData, concatenated }: Given<DecodeOptions>, reservedFlags: number = GzipFlag.Reserved) {
    this.gzipFraming = new GzipFraming(trailingData ?? 'gzip', concatenated ?? true, reservedFlags);
  }

  /** The last complete header. */
  get header(): GzipHeader | undefined {
    return this.gzipFraming.header;
  }

  get bytesConsumed(): number {
    return this.gzipFraming.bytesConsumed;
  }

  get isInMember(): boolean {
    return this.gzipFraming.isInMember;
  }

  get faultOffset(): number | undefined {
    return this.gzipFraming.faultOffset;
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const framing = this.gzipFraming;
    if (framing.place === Place.Body) {
      const inputStart = input.position;
      const outputStart = output.position;
      const status = this.body.decode(input, output);
      this.crc = crc32(this.crc, output.bytes, outputStart, output.position);
      this.size += output.position - outputStart;
      this.bodyLength += input.position - inputStart;
      if (status !== Status.Finished) return stepOf(status, this.body, isLastInput);
      framing.endBody(this.bodyLength, this.crc, this.size);
    }

    const { bytesConsumed } = framing;
    while (framing.needsInput()) {
      if (input.position < input.end) framing.accept(input.bytes[input.position++]);
      else if (isLastInput) framing.endOfInput();
      else return Step.NeedsInput;
      if (framing.bytesConsumed > bytesConsumed) return Step.MemberEnd;
    }
    if (framing.place === Place.End) return Step.End;
    this.body = new DeflateDecoder();
    this.crc = this.size = this.bodyLength = 0;
    return Step.MemberStart;
  }

  lookahead(): Uint8Array {
    return this.gzipFraming.lookahead();
  }

  /** With `concatenated: false`: go on to one more member after the present one. */
  requestMember(): void {
    this.gzipFraming.requestMember();
  }
}
