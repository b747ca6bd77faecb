import { withCode } from '../inflate/errors.js';
import { type FormatDecoder, Step } from '../inflate/format-decoder.js';
import { type DecodeOptions, limitOf } from '../inflate/options.js';
import { OutputMeter } from '../inflate/output-meter.js';
import { checkAttached } from '../io/arguments.js';
import { concatenate, copyOf, Cursor, NO_BYTES, viewOf } from '../io/bytes.js';
import { EOFException } from '../io/exceptions.js';
import type { Given } from '../io/options.js';
import { CHUNK_SIZE, type ChunkCodec } from './chunk-codec.js';
import { PrefixDecoder } from './prefix-decoder.js';

/** The decoding {@link ChunkCodec}: a {@link FormatDecoder} with buffers, the output limit and a sticky failure. */
export class ChunkDecoder implements ChunkCodec {
  /** Input may give no output, as empty blocks do, and a call must still be short. */
  maxInputPerCall = 2 * CHUNK_SIZE;
  readonly #format: FormatDecoder;
  readonly #meter: OutputMeter;
  /** `#format`, or what ends it early. */
  readonly #decoder: Pick<FormatDecoder, 'advance'>;
  readonly #input = new Cursor();
  readonly #output = new Cursor();
  /** The output's array is made for the first read, so that a stream that waits its turn holds little. */
  #hasBegun = false;
  #isLastInput = false;
  #pushed = 0;
  #step = Step.NeedsInput;
  /** Whether `#step` came with the last chunk of output, and has still to be returned. */
  #isStepHeld = false;
  #failure: unknown;

  /** Of the options it heeds the limit. With `allowTruncated`, input that is cut short ends without an error. */
  constructor(format: FormatDecoder, options: Given<DecodeOptions>, allowTruncated?: boolean | null) {
    this.#format = format;
    this.#meter = new OutputMeter(limitOf(options));
    this.#decoder = allowTruncated ? new PrefixDecoder(format, true) : format;
  }

  /** Whether the input so far holds a whole stream or member, and no start of another. */
  get isComplete(): boolean {
    return this.#format.bytesConsumed > 0 && !this.#format.isInMember;
  }

  /** How much input has been used. Trailing data does not count, even if it has been looked at. */
  get bytesRead(): number {
    return this.isComplete ? this.#format.bytesConsumed : this.#pushed - (this.#input.end - this.#input.position);
  }

  /** How much output has been returned. */
  get bytesWritten(): number {
    return this.#meter.delivered;
  }

  /** Whether the end has been seen, which may be along with the last bytes. */
  get hasEnded(): boolean {
    return this.#step === Step.End;
  }

  get isStepHeld(): boolean {
    return this.#isStepHeld;
  }

  /** After an error: the end of data that is cut short, the start of a bad gzip field, or how far decoding came. */
  get faultOffset(): number {
    return this.#failure instanceof EOFException ? this.#pushed : (this.#format.faultOffset ?? this.bytesRead);
  }

  /** After the end: a copy of the bytes that were pushed and are no part of the compressed data. */
  remainingInput(): Uint8Array {
    const { bytes, position, end } = this.#input;
    checkAttached(bytes, end);
    return concatenate([this.#format.lookahead?.() ?? NO_BYTES, viewOf(bytes, position, end - position)]);
  }

  /** Counts the output from 0 again, for `bytesWritten` and the limit. */
  restartCount(): void {
    this.#meter.reset();
  }

  push(chunk: Uint8Array): void {
    this.#input.moveTo(chunk);
    this.#pushed += chunk.length;
    this.#isStepHeld &&= this.#step !== Step.NeedsInput;
  }

  endInput(): void {
    this.#isLastInput = true;
    this.#isStepHeld &&= this.#step !== Step.NeedsInput;
  }

  /** It keeps a copy of any input that follows the data, for {@link remainingInput}. */
  close(): void {
    const { bytes, position, end } = this.#input;
    const rest = this.isComplete && end <= bytes.length ? copyOf(bytes, position, end) : NO_BYTES;
    this.#pushed -= end - position - rest.length;
    this.#input.moveTo(rest);
    this.#output.moveTo();
  }

  next(maxLength = CHUNK_SIZE): Uint8Array | Step {
    if (this.#isStepHeld) {
      this.#isStepHeld = false;
      return this.#step;
    }
    if (this.#failure) throw this.#failure;

    const allowed = this.#meter.allow(maxLength);
    const output = this.#output;
    if (!this.#hasBegun) output.moveTo(new Uint8Array(Math.min(this.#format.chunkSize ?? CHUNK_SIZE, CHUNK_SIZE)));
    this.#hasBegun = true;
    output.moveTo(output.bytes, 0, Math.min(allowed || 1, output.bytes.length));
    let step = Step.Paused;
    try {
      step = this.#advance();
    } catch (error) {
      // Past the limit, the meter's error comes first.
      if (allowed > 0 || output.position === 0) this.#failure = withCode(error);
      if (output.position === 0) throw error;
    }

    const length = output.position;
    this.#meter.add(length);
    this.#step = step;
    if (length === 0) return step;
    this.#isStepHeld = step !== Step.Paused && step !== Step.MemberStart;
    return viewOf(output.bytes, 0, length);
  }

  #advance(): Step {
    const input = this.#input;
    const { end } = input;
    checkAttached(input.bytes, end);
    input.end = Math.min(end, input.position + this.maxInputPerCall);
    const isCut = input.end < end;
    try {
      const step = this.#decoder.advance(input, this.#output, this.#isLastInput && !isCut);
      return isCut && step === Step.NeedsInput ? Step.Paused : step;
    } finally {
      input.end = end;
      if (input.position === end) input.moveTo();
    }
  }
}
