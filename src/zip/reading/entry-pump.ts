import { Step } from '../../inflate/format-decoder.js';
import type { OutputMeter } from '../../inflate/output-meter.js';
import { poison, type Tail } from '../../inflate/tail.js';
import { checkAttached } from '../../io/arguments.js';
import { type ByteArray, Cursor } from '../../io/bytes.js';
import type { EntryDecoder } from '../methods/entry-decoder.js';

/** Answers a synchronous stream's reads from an {@link EntryDecoder}, straight into the caller's array. */
export class EntryPump<Decoder extends EntryDecoder = EntryDecoder> {
  /** After the end, what is left of it follows the entry's data. */
  readonly input = new Cursor();
  private readonly output = new Cursor();
  private isLastInput = false;
  private step = Step.Paused;
  private failure: unknown;

  /** `refill` moves `input` to more input, and returns whether there may be more after that. */
  constructor(
    readonly decoder: Decoder,
    private readonly meter: OutputMeter,
    private readonly tail: Tail,
    private readonly refill: (input: Cursor, output: Cursor) => boolean,
  ) {}

  /** Reads 1 to `len` bytes, or returns -1. A fault is thrown after the good bytes before it, and then on every call. */
  read(b: ByteArray, off: number, len: number): number {
    const allowed = this.meter.allow(len);
    const count = allowed > 0 ? this.decodeSome(b, off, allowed) : this.decodeSome(new Uint8Array(1), 0, 1);
    if (count === 0) return -1;
    this.meter.add(count);
    if (this.tail === 'poison') poison(b, off + count, off + len);
    return count;
  }

  private decodeSome(b: ByteArray, off: number, len: number): number {
    const { input, output } = this;
    output.moveTo(b, off, len);
    while (output.position === off && this.step !== Step.End) {
      if (this.failure) throw this.failure;
      if (this.step === Step.NeedsInput) this.isLastInput = !this.refill(input, output);
      if (input.position < input.end) checkAttached(input.bytes, input.end);
      try {
        this.step = this.decoder.advance(input, output, this.isLastInput);
      } catch (error) {
        this.failure = error;
      }
    }
    return output.position - off;
  }
}
