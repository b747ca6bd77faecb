import { zlibHeaderFault } from '../format/zlib.js';
import { GzipDecoder } from '../gzip/gzip-decoder.js';
import { Gzip, GzipFlag, type GzipHeader } from '../gzip/header.js';
import { DeflateDecoder } from '../inflate/core/deflate-decoder.js';
import { ZlibDecoder } from '../inflate/core/zlib-decoder.js';
import { truncatedDataError } from '../inflate/errors.js';
import { type FormatDecoder, SingleStreamDecoder, Step } from '../inflate/format-decoder.js';
import type { Cursor } from '../io/bytes.js';
import { EOFException, ZipException } from '../io/exceptions.js';
import { checkRange, dictionaryOf } from './arguments.js';
import { Z_BUF_ERROR, Z_DATA_ERROR, Z_DEFLATED, Z_NEED_DICT, Z_OK } from './constants.js';
import type { InflateFunctionOptions } from './types.js';

/** The formats that `windowBits` allows, which is its value divided by 16. */
const enum Wrapper {
  Raw = -1,
  Zlib,
  Gzip,
  Either,
}

/** Where XFL is in a gzip header. */
const EXTRA_FLAGS_OFFSET = 8;

/** zlib's messages for the faults in a gzip header, by how the JDK's start. Those for DEFLATE and zlib data are alike. */
const HEADER_FAULTS = [
  ['Not in GZIP format', 'incorrect header check'],
  ['Unsupported compression method', 'unknown compression method'],
  ['Reserved header flags', 'unknown header flags set'],
  ['Corrupt GZIP header', 'header crc mismatch'],
];

/** One gzip member. */
class MemberDecoder extends GzipDecoder {
  #headerLength = 0;
  /** The header's first bytes, up to XFL, which the parser does not keep. */
  readonly start: number[] = [];

  constructor() {
    super({ concatenated: false });
  }

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const { start } = this;
    for (let i = input.position; i < input.end && start.length <= EXTRA_FLAGS_OFFSET; i++) start.push(input.bytes[i]);
    const step = super.advance(input, output, isLastInput);
    if (step === Step.MemberStart) this.#headerLength = this.parser.bytesTaken;
    return step;
  }

  /** If the data `mayBeZlib`, what is not gzip is judged as that. */
  zlibMessage(message: string, mayBeZlib: boolean): string {
    const [first, second] = this.start;
    if (mayBeZlib && second !== Gzip.Magic >> 8) return zlibHeaderFault((first << 8) | second);
    if (!this.header) return HEADER_FAULTS.find(([start]) => message.startsWith(start))![1];
    if (this.isInBody) return message;
    return this.faultOffset === this.#headerLength + this.bodyLength
      ? 'incorrect data check'
      : 'incorrect length check';
  }
}

/**
 * Decodes by pako's rules. Another stream is read only after a gzip member, and only if the input at hand goes on with a
 * byte that is not zero. It throws for no fault: it ends, and has zlib's `status` and `message`.
 */
export class PakoDecoder implements FormatDecoder {
  /** It takes no byte that it does not use, so its caller can count them. */
  readonly bytesConsumed = 0;
  status = Z_OK;
  message = '';
  /** Is told the first member's header. */
  onHeader: ((header: object) => void) | undefined;

  readonly #wrapper: Wrapper;
  readonly #windowBits: number;
  readonly #dictionary: Uint8Array | undefined;
  #stream: FormatDecoder | undefined;

  /** Checks every option. */
  constructor({ raw, windowBits, dictionary }: InflateFunctionOptions) {
    const given = checkRange('windowBits', Number(windowBits ?? 0), -15, 47);
    if (given < 0 || (raw && given < 16)) this.#wrapper = Wrapper.Raw;
    else this.#wrapper = given === 0 ? Wrapper.Either : given >> 4;
    this.#windowBits = checkRange('windowBits', Math.abs(given) & 15 || 15, 8, 15);
    // pako gives raw data its dictionary only with `raw`, and fails if `windowBits` has then chosen a wrapper.
    this.#dictionary = raw || given >= 0 ? dictionaryOf(dictionary) : undefined;
    if (raw && dictionary) checkRange('windowBits for a raw dictionary', given, -15, 15);
  }

  /** Whether it takes a stream that starts with this byte for gzip. No zlib stream can start as gzip does. */
  isGzip(firstByte: number): boolean {
    return this.#wrapper === Wrapper.Gzip || (this.#wrapper === Wrapper.Either && firstByte === (Gzip.Magic & 0xff));
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    try {
      if (!this.#stream && input.position === input.end) {
        if (isLastInput) throw truncatedDataError();
        return Step.NeedsInput;
      }
      const stream = (this.#stream ??= this.#open(input.bytes[input.position]));
      const step = stream.advance(input, output, isLastInput);
      if (step === Step.MemberStart && this.onHeader) {
        const { header, start } = stream as MemberDecoder;
        this.onHeader(pakoHeader(header!, start[EXTRA_FLAGS_OFFSET]));
        this.onHeader = undefined;
      }
      if (step !== Step.MemberEnd) return step;
      this.#stream = undefined;
      return input.position < input.end && input.bytes[input.position] !== 0 ? step : Step.End;
    } catch (error) {
      this.#fail(error);
      return Step.End;
    }
  }

  #open(firstByte: number): FormatDecoder {
    if (this.isGzip(firstByte)) return new MemberDecoder();
    const options = { dictionary: this.#dictionary };
    if (this.#wrapper === Wrapper.Raw) return new SingleStreamDecoder(new DeflateDecoder(), options);
    // The byte has the method, and above that the window's size (RFC 1950 §2.2). zlib's decoder judges the rest.
    const windowBits = 8 + (firstByte >> 4);
    if ((firstByte & 0xf) === Z_DEFLATED && windowBits > this.#windowBits && windowBits <= 15) {
      throw new ZipException('invalid window size');
    }
    return new SingleStreamDecoder(new ZlibDecoder(), options);
  }

  #fail(error: unknown): void {
    if (error instanceof EOFException) this.status = Z_BUF_ERROR;
    else if (!(error instanceof ZipException)) throw error;
    else if ('code' in error && error.code === 'Z_NEED_DICT') this.status = Z_NEED_DICT;
    else {
      this.status = Z_DATA_ERROR;
      const stream = this.#stream;
      const { message } = error;
      this.message =
        stream instanceof MemberDecoder ? stream.zlibMessage(message, this.#wrapper === Wrapper.Either) : message;
    }
  }
}

function pakoHeader({ flags, mtime, os, extra, name, comment }: GzipHeader, xflags: number): object {
  const text = flags & GzipFlag.Text;
  const hcrc = flags & GzipFlag.HeaderCrc ? 1 : 0;
  const length = extra?.length ?? 0;
  return {
    text,
    time: mtime,
    xflags,
    os,
    extra: length > 0 ? extra : null,
    extra_len: length,
    name,
    comment,
    hcrc,
    done: true,
  };
}
