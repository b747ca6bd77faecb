import { OutputMeter } from '../inflate/output-meter.js';
import { Step, type Unpacker } from '../inflate/format-decoder.js';
import { checkBytes } from '../io/arguments.js';
import { type ByteArray, Cursor, viewOf } from '../io/bytes.js';

/** The most output in one chunk. */
export const CHUNK_SIZE = 65536;

/**
 * Turns chunks of input into chunks of output, one for each call, so that its caller sets the pace. It does no I/O:
 * the asynchronous streams and the command only move bytes to and from it.
 */
export class ChunkDecoder {
  readonly #unpacker: Unpacker;
  readonly #meter: OutputMeter;
  readonly #input = new Cursor();
  readonly #output = new Cursor(new Uint8Array(CHUNK_SIZE));
  #isLastInput = false;
  #pushed = 0;
  #step = Step.NeedsInput;
  /** Whether `#step` came with the last chunk of output, and has still to be returned. */
  #isStepHeld = false;
  #failure: unknown;

  constructor(unpacker: Unpacker, maxOutputBytes?: number) {
    this.#unpacker = unpacker;
    this.#meter = new OutputMeter(maxOutputBytes);
  }

  /** How much input has been used. After an error, this is about where the fault lies. */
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

  /** The part of the last chunk of input that has not been used, as a view of it. */
  get unreadInput(): Uint8Array {
    return viewOf(this.#input.bytes, this.#input.position, this.#input.end - this.#input.position);
  }

  /** Answers `Step.NeedsInput`. The chunk is not copied: leave it alone until the next `Step.NeedsInput`. */
  push(chunk: ByteArray): void {
    checkBytes(chunk);
    this.#input.moveTo(chunk);
    this.#pushed += chunk.length;
  }

  /** Answers `Step.NeedsInput` when the source has no more. */
  endInput(): void {
    this.#isLastInput = true;
  }

  /**
   * Returns the next 1 to `maxLength` bytes, or else the step that it has come to, which is never `NeedsRoom`.
   * The bytes are a view of its own buffer, good only until the next call. An error is thrown after all the good bytes
   * before it have been returned, and then on every call.
   */
  next(maxLength = CHUNK_SIZE): Uint8Array | Step {
    if (this.#isStepHeld) {
      this.#isStepHeld = false;
      return this.#step;
    }
    if (this.#failure) throw this.#failure;

    const allowed = this.#meter.allow(maxLength);
    const output = this.#output;
    output.moveTo(output.bytes, 0, Math.min(allowed || 1, CHUNK_SIZE));
    let step = Step.NeedsRoom;
    try {
      step = this.#unpacker.advance(this.#input, output, this.#isLastInput);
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
