import { crc32 } from '../checksum/crc32-update.js';
import { type Decoder, Status } from '../inflate/core/decoder.js';
import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { type FormatDecoder, Step, stepOf } from '../inflate/format-decoder.js';
import type { DecodeOptions } from '../inflate/options.js';
import type { Cursor } from '../io/bytes.js';
import type { Given } from '../io/options.js';
import { GzipParser, Place } from './gzip-parser.js';
import { GzipFlag, type GzipHeader } from './header.js';

/** The {@link FormatDecoder} of gzip data: it drives the parser, and decodes and sums each member's body. */
export class GzipDecoder implements FormatDecoder {
  /** The CRC-32, signed, of the present member's output so far. */
  crc = 0;
  /** The size of that output. */
  size = 0;
  /** The present member's decoder. At `Step.MemberStart` a subclass may replace it, and the two sums above. */
  protected body!: Decoder;
  private readonly parser: GzipParser;
  private bodyLength = 0;

  /** A header with one of `reservedFlags` is refused. */
  constructor({ trailingData, concatenated }: Given<DecodeOptions>, reservedFlags: number = GzipFlag.Reserved) {
    this.parser = new GzipParser(trailingData ?? 'gzip', concatenated ?? true, reservedFlags);
  }

  /** The last complete header. */
  get header(): GzipHeader | undefined {
    return this.parser.header;
  }

  get bytesConsumed(): number {
    return this.parser.bytesConsumed;
  }

  get isInMember(): boolean {
    return this.parser.isInMember;
  }

  get faultOffset(): number | undefined {
    return this.parser.faultOffset;
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const parser = this.parser;
    if (parser.place === Place.Body) {
      const inputStart = input.position;
      const outputStart = output.position;
      const status = this.body.decode(input, output);
      this.crc = crc32(this.crc, output.bytes, outputStart, output.position);
      this.size += output.position - outputStart;
      this.bodyLength += input.position - inputStart;
      if (status !== Status.Finished) return stepOf(status, this.body, isLastInput);
      parser.endBody(this.bodyLength, this.crc, this.size);
    }

    const { bytesConsumed } = parser;
    while (parser.needsInput()) {
      if (input.position < input.end) parser.accept(input.bytes[input.position++]);
      else if (isLastInput) parser.endOfInput();
      else return Step.NeedsInput;
      if (parser.bytesConsumed > bytesConsumed) return Step.MemberEnd;
    }
    if (parser.place === Place.End) return Step.End;
    this.body = new DeflateDecoder();
    this.crc = this.size = this.bodyLength = 0;
    return Step.MemberStart;
  }

  lookahead(): Uint8Array {
    return this.parser.lookahead();
  }

  /** With `concatenated: false`: go on to one more member after the present one. */
  requestMember(): void {
    this.parser.requestMember();
  }
}
