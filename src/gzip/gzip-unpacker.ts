import { crc32 } from '../checksum/crc32-update.js';
import { Status } from '../inflate/decoder.js';
import { DeflateDecoder } from '../inflate/deflate-decoder.js';
import { type DecodeOptions, Step, stepOf, type Unpacker } from '../inflate/unpacker.js';
import type { Cursor } from '../io/cursor.js';
import { GzipFraming, Place } from './framing.js';

/** The {@link Unpacker} of gzip data: it joins the framing to a decoder and a CRC. */
export class GzipUnpacker implements Unpacker {
  readonly framing: GzipFraming;
  /** The CRC-32, signed, and the size of the present member's output so far. */
  crc = 0;
  size = 0;
  readonly #decoder = new DeflateDecoder();
  readonly #concatenated: boolean;
  #compressedSize = 0;

  constructor({ trailingData = 'gzip', concatenated = true }: DecodeOptions) {
    this.framing = new GzipFraming(trailingData);
    this.#concatenated = concatenated;
  }

  get bytesConsumed(): number {
    return this.framing.bytesConsumed;
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const { framing } = this;
    if (framing.failure) throw framing.failure;
    if (framing.place === Place.Body) {
      const status = this.#decodeBody(input, output);
      if (status !== Status.Finished) return stepOf(status, this.#decoder, isLastInput);
      framing.endBody(this.#compressedSize, this.crc, this.size);
    } else if (framing.place === Place.AfterMember) {
      if (this.#concatenated) framing.expectMember();
      else framing.expectEnd();
    }

    while (framing.wanted > 0) {
      if (input.position < input.end) framing.accept(input.bytes[input.position++] & 0xff);
      else if (isLastInput) framing.endOfInput();
      else return Step.NeedsInput;
    }
    if (framing.place !== Place.Body) return framing.place === Place.End ? Step.End : Step.MemberEnd;
    this.#decoder.reset();
    this.crc = this.size = this.#compressedSize = 0;
    return Step.MemberStart;
  }

  #decodeBody(input: Cursor, output: Cursor): Status {
    const inputStart = input.position;
    const outputStart = output.position;
    const status = this.#decoder.decode(input, output);
    this.crc = crc32(this.crc, output.bytes, outputStart, output.position);
    this.size += output.position - outputStart;
    this.#compressedSize += input.position - inputStart;
    return status;
  }
}
