import { OutputMeter } from '../inflate/output-meter.js';
import { Step, type Unpacker } from '../inflate/unpacker.js';
import { Window } from '../inflate/window.js';
import { type ByteArray, checkBytes, viewOf } from '../io/bytes.js';
import { NO_BYTES } from '../io/cursor.js';

/**
 * Turns chunks of input into chunks of output, one for each call, so that its caller sets the pace. It does no I/O:
 * the asynchronous streams and the command only move bytes to and from it.
 */
export class ChunkDecoder {
  readonly #unpacker: Unpacker;
  readonly #meter: OutputMeter;
  readonly #window = Window.acquire();
  #input = NO_BYTES;
  #isLastInput = false;
  #pushed = 0;
  /** What came of the call that made the last chunk, and has to wait until that chunk is delivered. */
  #heldStep: Step | undefined;
  #failure: unknown;

  constructor(unpacker: Unpacker, maxOutputBytes?: number) {
    this.#unpacker = unpacker;
    this.#meter = new OutputMeter(maxOutputBytes);
    if (unpacker.dictionary) this.#window.append(unpacker.dictionary, 0, unpacker.dictionary.length);
  }

  /** How much input has been used. After an error, this is about where the fault lies. */
  get bytesRead(): number {
    return this.#pushed - (this.#input.end - this.#input.position);
  }

  /** The part of the last chunk of input that has not been used, as a view of it. */
  get unreadInput(): Uint8Array {
    return this.#input.bytes.subarray(this.#input.position, this.#input.end);
  }

  /** Answers `Step.NeedsInput`. The chunk is not copied: leave it alone until the next `Step.NeedsInput`. */
  push(chunk: ByteArray): void {
    checkBytes(chunk);
    this.#input = this.#input.over(chunk, 0, chunk.length);
    this.#pushed += chunk.length;
  }

  /** Answers `Step.NeedsInput` when the source has no more. */
  endInput(): void {
    this.#isLastInput = true;
  }

  /**
   * Returns the next 1 to `maxLength` bytes, or else the step that it has come to, which is never `NeedsRoom`.
   * The bytes are a view of the window, good only until the next call. An error is thrown after all the good bytes
   * before it have been returned, and then on every call.
   */
  next(maxLength = Infinity): Uint8Array | Step {
    const held = this.#heldStep;
    this.#heldStep = undefined;
    if (held !== undefined) return held;
    if (this.#failure) throw this.#failure;

    const allowed = this.#meter.allow(maxLength);
    const output = this.#window.open(allowed || 1);
    const start = output.position;
    let step: Step | undefined;
    try {
      step = this.#unpacker.advance(this.#input, output, this.#isLastInput);
    } catch (error) {
      this.#failure = error;
    }

    const length = output.position - start;
    if (length === 0) {
      if (step === undefined) throw this.#failure;
      return step;
    }
    this.#failure = allowed === 0 ? undefined : this.#failure; // past the limit, the meter's error comes first
    this.#meter.add(length);
    if (step === Step.MemberEnd) this.#heldStep = step;
    return viewOf(output.bytes, start, length);
  }
}
