// The decoders for a format that is known only at run time.
import type { Format } from '../format/names.js';
import { GzipDecoder } from '../gzip/gzip-decoder.js';
import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { ZlibDecoder } from '../inflate/core/zlib-decoder.js';
import { type FormatDecoder, SingleStreamDecoder, Step } from '../inflate/format-decoder.js';
import type { DecodeOptions } from '../inflate/options.js';
import { Cursor, NO_BYTES } from '../io/bytes.js';
import { ZipException } from '../io/exceptions.js';
import { checkChoice, type Given } from '../io/options.js';
import { detectFormat, isText } from './sniff.js';

export function createFormatDecoder(format: Format | 'auto', options: Given<DecodeOptions>): FormatDecoder {
  checkChoice('format', format, ['gzip', 'deflate', 'deflate-raw', 'auto']);
  if (format === 'auto') return new DetectingDecoder(options, new GuessedRawDecoder(options));
  if (format === 'gzip') return new GzipDecoder(options);
  return new SingleStreamDecoder(format === 'deflate' ? new ZlibDecoder() : new DeflateDecoder(), options);
}

/** For data that is taken for raw DEFLATE only because it is nothing else. It refuses a stream that {@link isText}. */
export class GuessedRawDecoder extends SingleStreamDecoder {
  #length = 0;
  #isText = true;

  constructor(options: Given<DecodeOptions>, body = new DeflateDecoder()) {
    super(body, options);
  }

  /** Whether all its input so far could be text. */
  protected get isText(): boolean {
    return this.#isText;
  }

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const start = input.position;
    const step = super.advance(input, output, isLastInput);
    this.#isText &&= isText(input.bytes.subarray(start, input.position), this.#length);
    this.#length += input.position - start;
    if (this.#isText && this.bytesConsumed > 0) {
      throw new ZipException('Not gzip, zlib or raw DEFLATE data: it looks like text');
    }
    return step;
  }
}

/** Tells gzip and zlib data by the first two bytes, and gives anything else to `fallback`, or else to zlib's decoder. */
export class DetectingDecoder implements FormatDecoder {
  /** All are made at once, so that bad options are refused, and the dictionary is copied, before any data comes. */
  readonly #candidates: Record<Format, FormatDecoder>;
  #chosen: FormatDecoder | undefined;
  #firstByte = NO_BYTES;

  constructor(options: Given<DecodeOptions>, fallback?: FormatDecoder) {
    const deflate = createFormatDecoder('deflate', options);
    this.#candidates = { gzip: new GzipDecoder(options), deflate, 'deflate-raw': fallback ?? deflate };
  }

  get bytesConsumed(): number {
    return this.#chosen?.bytesConsumed ?? 0;
  }

  get isInMember(): boolean | undefined {
    return this.#chosen?.isInMember;
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    if (!this.#chosen) {
      if (this.#firstByte.length === 0 && input.position < input.end) {
        this.#firstByte = Uint8Array.of(input.bytes[input.position++]);
      }
      const hasSecond = input.position < input.end;
      if (!hasSecond && !isLastInput) return Step.NeedsInput;
      const head = hasSecond ? Uint8Array.of(this.#firstByte[0], input.bytes[input.position]) : this.#firstByte;
      this.#chosen = this.#candidates[detectFormat(head)];
      // In no format does one byte give any output, or complete a step.
      this.#chosen.advance(new Cursor(this.#firstByte), output, false);
    }
    return this.#chosen.advance(input, output, isLastInput);
  }

  lookahead(): Uint8Array {
    return this.#chosen?.lookahead?.() ?? NO_BYTES;
  }
}
