import { type Decoder, Status } from '../inflate/core/decoder.js';
import type { Inflater } from '../inflate/inflater.js';
import type { ByteArray, Cursor } from '../io/bytes.js';
import { DataFormatException, IllegalArgumentException } from '../io/exceptions.js';

/** The caller's {@link Inflater} as a {@link Decoder}. It uses only public methods, so a subclass sees every call. */
export class BorrowedInflater implements Decoder {
  fault = '';
  readonly #inflater: Inflater;
  /** Whether the inflater's input is ours. It may come with some of its own, which goes first. */
  #hasOurInput = false;

  constructor(inflater: Inflater) {
    this.#inflater = inflater;
  }

  get adler(): number {
    return this.#inflater.getAdler();
  }

  decode(input: Cursor, output: Cursor): Status {
    const inflater = this.#inflater;
    const start = output.position;
    while (!this.fault && !inflater.finished()) {
      if (inflater.needsDictionary()) return Status.NeedsDictionary;
      // Whether more output is ready shows only in another call.
      if (output.position > start) return Status.NeedsOutput;
      if (inflater.needsInput() && input.position < input.end) {
        inflater.setInput(input.bytes, input.position, input.end - input.position);
        this.#hasOurInput = true;
      }
      this.#inflate(output);
      if (this.#hasOurInput) input.position = input.end - inflater.getRemaining();
      const isStuck = output.position === start && input.position === input.end && inflater.needsInput();
      if (isStuck && !this.fault && !inflater.finished() && !inflater.needsDictionary()) return Status.NeedsInput;
    }
    return this.fault ? Status.Damaged : Status.Finished;
  }

  #inflate(output: Cursor): void {
    const inflater = this.#inflater;
    const writtenBefore = inflater.getBytesWritten();
    try {
      output.position += inflater.inflate(output.bytes, output.position, output.end - output.position);
    } catch (error) {
      if (!(error instanceof DataFormatException)) throw error;
      // A call that throws returns no count, but the total includes its good bytes.
      output.position += inflater.getBytesWritten() - writtenBefore;
      this.fault = error.message || 'Invalid ZLIB data format';
    }
  }

  setDictionary(bytes: ByteArray, start: number, end: number): boolean {
    try {
      this.#inflater.setDictionary(bytes, start, end - start);
      return true;
    } catch (error) {
      if (error instanceof IllegalArgumentException) return false;
      throw error;
    }
  }
}
