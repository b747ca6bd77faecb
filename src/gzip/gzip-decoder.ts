import { crc32 } from '../checksum/crc32-update.js';
import { Status } from '../inflate/core/decoder.js';
import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { type DecodeOptions, Step, stepOf, type Unpacker } from '../inflate/format-decoder.js';
import type { Cursor } from '../io/bytes.js';
import { GzipFraming, Place } from './framing.js';

/** The {@link Unpacker} of gzip data: it joins the framing to a decoder and a CRC. */
export class GzipUnpacker implements Unpacker {
  readonly framing: GzipFraming;
  /** The CRC-32, signed, and the size of the present member's output so far. */
  crc = 0;
  size = 0;
  #decoder!: DeflateDecoder;
  readonly #concatenated: boolean;

  constructor({ trailingData = 'gzip', concatenated }: DecodeOptions) {
    this.framing = new GzipFraming(trailingData);
    this.#concatenated = concatenated ?? true;
  }

  get bytesConsumed(): number {
    return this.framing.bytesConsumed;
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const framing = this.framing;
    if (framing.failure) throw framing.failure;
    if (framing.place === Place.Body) {
      const inputStart = input.position;
      const outputStart = output.position;
      const status = this.#decoder.decode(input, output);
      this.crc = crc32(this.crc, output.bytes, outputStart, output.position);
      this.size += output.position - outputStart;
      framing.offset += input.position - inputStart;
      if (status !== Status.Finished) return stepOf(status, this.#decoder, isLastInput);
      framing.endBody(this.crc, this.size);
    } else if (framing.place === Place.AfterMember) {
      framing.proceed(this.#concatenated);
    }

    while (framing.wanted > 0) {
      if (input.position < input.end) framing.accept(input.bytes[input.position++]);
      else if (isLastInput) framing.endOfInput();
      else return Step.NeedsInput;
    }
    if (framing.place !== Place.Body) return framing.place === Place.End ? Step.End : Step.MemberEnd;
    this.#decoder = new DeflateDecoder();
    this.crc = this.size = 0;
    return Step.MemberStart;
  }
}
