import { Step } from '../../inflate/format-decoder.js';
import type { OutputMeter } from '../../inflate/output-meter.js';
import { poison, type Tail } from '../../inflate/tail.js';
import { checkAttached } from '../../io/arguments.js';
import { type ByteArray, copyBytes, Cursor, NO_BYTES } from '../../io/bytes.js';
import type { EntryDecoder } from '../methods/entry-decoder.js';

/** The decoder and the CRC have fixed costs, so short reads are served from a buffer. */
const enum ReadAhead {
  Size = 32768,
  /** A read of this length goes straight into the caller's array. */
  LongRead = 16384,
  /** A shorter entry does not repay making the buffer. */
  MinEntrySize = 4096,
}

/** Answers a synchronous stream's reads from an {@link EntryDecoder}. */
export class EntryPump<Decoder extends EntryDecoder = EntryDecoder> {
  /** After the end, what is left of it follows the entry's data. */
  readonly input = new Cursor();
  private readonly output = new Cursor();
  /** What has been decoded and not read. */
  private readonly ahead = new Cursor();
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

  /** How much has been read. */
  get position(): number {
    return this.decoder.size - (this.ahead.end - this.ahead.position);
  }

  /** Whether all of the data has been read. */
  get hasEnded(): boolean {
    return this.step === Step.End && this.ahead.position === this.ahead.end;
  }

  /** Reads 1 to `len` bytes, or returns -1. A fault is thrown after the good bytes before it, and then on every call. */
  read(b: ByteArray, off: number, len: number): number {
    const allowed = this.meter.allow(len);
    const count = allowed > 0 ? this.readSome(b, off, allowed) : this.readSome(new Uint8Array(1), 0, 1);
    if (count === 0) return -1;
    this.meter.add(count);
    if (this.tail === 'poison') poison(b, off + count, off + len);
    return count;
  }

  private readSome(b: ByteArray, off: number, len: number): number {
    const { ahead } = this;
    if (ahead.position === ahead.end) {
      const isDirect =
        len >= ReadAhead.LongRead || this.decoder.size < ReadAhead.MinEntrySize || this.step === Step.End;
      if (isDirect) return this.decodeSome(b, off, len);
      const buffer = ahead.bytes === NO_BYTES ? new Uint8Array(ReadAhead.Size) : ahead.bytes;
      ahead.moveTo(buffer, 0, this.decodeSome(buffer, 0, buffer.length));
    }
    const count = Math.min(len, ahead.end - ahead.position);
    copyBytes(ahead.bytes, ahead.position, b, off, count);
    ahead.position += count;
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
