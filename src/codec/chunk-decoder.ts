import { type FormatDecoder, Step } from '../inflate/format-decoder.js';
import type { DecodeOptions } from '../inflate/options.js';
import { OutputMeter } from '../inflate/output-meter.js';
import { concatenate, Cursor, NO_BYTES, viewOf } from '../io/bytes.js';
import { EOFException } from '../io/exceptions.js';
import { CHUNK_SIZE, type ChunkCodec } from './chunk-codec.js';

/** The decoding {@link ChunkCodec}: a {@link FormatDecoder} with buffers, the output limit and a sticky failure. */
export class ChunkDecoder implements ChunkCodec {
  readonly #format: FormatDecoder;
  readonly #meter: OutputMeter;
  readonly #input = new Cursor();
  readonly #output = new Cursor(new Uint8Array(CHUNK_SIZE));
  #isLastInput = false;
  #pushed = 0;
  #step = Step.NeedsInput;
  /** Whether `#step` came with the last chunk of output, and has still to be returned. */
  #isStepHeld = false;
  #failure: unknown;

  constructor(format: FormatDecoder, options: DecodeOptions) {
    this.#format = format;
    this.#meter = new OutputMeter(options.maxOutputBytes);
  }

  get bytesRead(): number {
    return this.#pushed - (this.#input.end - this.#input.position);
  }

  /** How much output has been returned. */
  get bytesWritten(): number {
    return this.#meter.delivered;
  }

  /** Whether the end has been seen, which may be along with the last bytes. */
  get hasEnded(): boolean {
    return this.#step === Step.End;
  }

  /** After an error: the end of data that is cut short, the start of a bad gzip field, or how far decoding came. */
  get faultOffset(): number {
    return this.#failure instanceof EOFException ? this.#pushed : (this.#format.faultOffset ?? this.bytesRead);
  }

  /** After the end: a copy of the bytes that were pushed and are no part of the compressed data. */
  remainingInput(): Uint8Array {
    const { bytes, position, end } = this.#input;
    return concatenate([this.#format.lookahead?.() ?? NO_BYTES, viewOf(bytes, position, end - position)]);
  }

  push(chunk: Uint8Array): void {
    this.#input.moveTo(chunk);
    this.#pushed += chunk.length;
  }

  endInput(): void {
    this.#isLastInput = true;
  }

  close(): void {
    this.#pushed = this.bytesRead;
    this.#input.moveTo();
  }

  next(maxLength = CHUNK_SIZE): Uint8Array | Step {
    if (this.#isStepHeld) {
      this.#isStepHeld = false;
      return this.#step;
    }
    if (this.#failure) throw this.#failure;

    const allowed = this.#meter.allow(maxLength);
    const output = this.#output;
    output.moveTo(output.bytes, 0, Math.min(allowed || 1, CHUNK_SIZE));
    let step = Step.Paused;
    try {
      step = this.#format.advance(this.#input, output, this.#isLastInput);
    } catch (error) {
      if (output.position === 0) throw (this.#failure = error);
      if (allowed > 0) this.#failure = error; // Past the limit, the meter's error comes first.
    }

    const length = output.position;
    this.#meter.add(length);
    this.#step = step;
    if (length === 0) return step;
    this.#isStepHeld = step === Step.MemberEnd || step === Step.End;
    return viewOf(output.bytes, 0, length);
  }
}
