import { type FormatDecoder, Step } from '../../inflate/format-decoder.js';
import { concatenate, copyBytes, Cursor, NO_BYTES, viewOf } from '../../io/bytes.js';
import { EOFException, ZipException } from '../../io/exceptions.js';
import { StreamedEntryDecoder } from '../methods/entry-decoder.js';
import type { Totals } from '../records/entry-checks.js';
import { Method } from '../records/layout.js';
import type { StreamParser } from '../records/parsers.js';
import type { Rules } from '../records/rules.js';
import { cutShortError, type LocalHeader, StreamFraming } from '../records/stream-framing.js';

/** Decodes an archive from front to back, without I/O. Each entry is a member, as in gzip. */
export class ZipStreamDecoder implements FormatDecoder {
  bytesConsumed = 0;
  /** Until the end: an archive is not complete between two entries. */
  isInMember = true;
  /** After `Step.MemberStart`: the entry's header, and where the totals of its descriptor go. */
  header!: LocalHeader;
  claimed!: Totals;

  private readonly framing: StreamFraming;
  /** The parser of what stands between entries. There is none while an entry's data is decoded. */
  private parser: StreamParser<Step> | undefined;
  private taken = 0;
  private data!: StreamedEntryDecoder;
  /** What the parser has asked for, filled up to the cursor's position. */
  private readonly wanted = new Cursor();
  /** What the parser has put back, which comes before the input. */
  private readonly putBack = new Cursor();

  constructor(private readonly rules: Rules) {
    this.framing = new StreamFraming(rules);
    this.parser = this.readHeader();
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    if (!this.isInMember) return Step.End;
    const start = input.position;
    const step = this.nextStep(input, output, isLastInput);
    this.taken += input.position - start;
    if (step === Step.End) {
      this.isInMember = false;
      this.bytesConsumed = this.taken - this.lookahead().length;
    }
    return step;
  }

  private nextStep(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    if (!this.parser) {
      const step = this.decodeData(input, output, isLastInput);
      if (step !== Step.End) return step;
      this.parser = this.finishEntry();
    }
    const { parser, wanted, putBack } = this;
    for (;;) {
      for (const source of [putBack, input]) {
        const count = Math.min(wanted.end - wanted.position, source.end - source.position);
        copyBytes(source.bytes, source.position, wanted.bytes, wanted.position, count);
        source.position += count;
        wanted.position += count;
      }
      if (wanted.position < wanted.end && !isLastInput) return Step.NeedsInput;

      const bytes = wanted.bytes as Uint8Array;
      const { value, done } = parser.next(
        wanted.position === bytes.length ? bytes : bytes.subarray(0, wanted.position),
      );
      wanted.moveTo();
      if (done) return value;
      if (typeof value === 'number') wanted.moveTo(new Uint8Array(value));
      else putBack.moveTo(concatenate([value, this.bytesPutBack()]));
    }
  }

  lookahead(): Uint8Array {
    return concatenate([...this.framing.lookahead, this.bytesPutBack()]);
  }

  private bytesPutBack(): Uint8Array {
    const { bytes, position, end } = this.putBack;
    return position === end ? NO_BYTES : viewOf(bytes, position, end - position);
  }

  private decodeData(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    if (this.putBack.position < this.putBack.end) {
      const step = this.data.advance(this.putBack, output, false);
      if (step !== Step.NeedsInput) return step;
    }
    try {
      return this.data.advance(input, output, isLastInput);
    } catch (error) {
      if (!(error instanceof EOFException)) throw error;
      if (this.rules.isUnzip) throw cutShortError();
      throw this.header.method === Method.Stored ? new ZipException('unexpected EOF') : error;
    }
  }

  private *readHeader(): StreamParser<Step> {
    const header = yield* this.framing.readHeader();
    if (header === null) return Step.End;
    this.claimed = this.header = header;
    this.data = new StreamedEntryDecoder(header);
    this.parser = undefined;
    return Step.MemberStart;
  }

  private *finishEntry(): StreamParser<Step> {
    yield* this.data.finish(this.framing, this.claimed);
    this.parser = this.readHeader();
    return Step.MemberEnd;
  }
}
