import { crc32 } from '../checksum/crc32-update.js';
import { Status } from '../inflate/core/decoder.js';
import type { BareDeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { Step, stepOf } from '../inflate/format-decoder.js';
import type { Cursor } from '../io/bytes.js';
import { type BareGzipParser, Place } from './bare-gzip-parser.js';

/** Drives a gzip parser, and decodes and sums each member's body. `gunzip` needs no more; the rest use `GzipDecoder`. */
export class BareGzipDecoder<Parser extends BareGzipParser, Body extends BareDeflateDecoder> {
  /** The CRC-32, signed, of the present member's output so far. */
  crc = 0;
  /** The size of that output. */
  size = 0;
  /** The present member's decoder, and how much input it has taken. */
  protected body!: Body;
  protected bodyLength = 0;

  constructor(
    protected readonly parser: Parser,
    private readonly Body: new () => Body,
  ) {}

  /** As a `FormatDecoder`'s. */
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
    this.body = new this.Body();
    this.crc = this.size = this.bodyLength = 0;
    return Step.MemberStart;
  }
}
