// The Node streams that stand in for those of node:zlib.
import type { Transform, TransformCallback } from 'node:stream';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import { ChunkEncoder } from '../codec/chunk-encoder.js';
import type { CompressOptions } from '../codec/compress-options.js';
import { createFormatDecoder, DetectingDecoder } from '../codec/formats.js';
import { checkOptions, type StreamOptions } from '../codec/options.js';
import { TextChunks } from '../codec/text-chunks.js';
import type { Format } from '../format/names.js';
import { isCount } from '../io/arguments.js';
import { IllegalArgumentException, IllegalStateException } from '../io/exceptions.js';
import type { Given } from '../io/options.js';
import { NodePump, type PumpOptions } from './node-pump.js';

/** Options of the decoding Node streams. There is no limit by default, and `trailingData` is `'gzip'`. */
export interface InflateTransformOptions extends StreamOptions, PumpOptions {
  /** As in `node:zlib`, any value but `Z_FINISH` means `allowTruncated`. */
  finishFlush?: number;
}

/** Options of the compressing Node streams. */
export interface DeflateTransformOptions extends CompressOptions, PumpOptions {
  /** The flush that follows each write, as one of `node:zlib`'s constants. The default is `Z_NO_FLUSH`. */
  flush?: number;
  /** The flush at the end. Any but the default, `Z_FINISH`, leaves the data without its last block and its trailer. */
  finishFlush?: number;
}

/** A `Transform` with what `node:zlib`'s streams add to one. */
export interface ZlibTransform extends Transform {
  /** How much input has been used. What follows the compressed data does not count. */
  readonly bytesWritten: number;
  /** Calls back when the output of all earlier writes can be read. A compressor does a full flush. */
  flush(callback?: () => void): void;
  /** The same, with one of `node:zlib`'s constants, such as `Z_SYNC_FLUSH`. */
  flush(kind?: number, callback?: () => void): void;
  /** Destroys the stream, and calls back when it has closed. */
  close(callback?: () => void): void;
}

/** Decodes gzip data, in place of `zlib.createGunzip`. */
export function createGunzip(options?: Given<InflateTransformOptions> | null): ZlibTransform {
  return createDecoding('gzip', options);
}

/** Decodes zlib data, in place of `zlib.createInflate`. */
export function createInflate(options?: Given<InflateTransformOptions> | null): ZlibTransform {
  return createDecoding('deflate', options);
}

/** Decodes raw DEFLATE data, in place of `zlib.createInflateRaw`. */
export function createInflateRaw(options?: Given<InflateTransformOptions> | null): ZlibTransform {
  return createDecoding('deflate-raw', options);
}

/** Decodes gzip or zlib data, whichever comes, in place of `zlib.createUnzip`. */
export function createUnzip(options?: Given<InflateTransformOptions> | null): ZlibTransform {
  return createDecoding('gzip or zlib', options);
}

/** Compresses to gzip, in place of `zlib.createGzip`. */
export function createGzip(options?: Given<DeflateTransformOptions> | null): ZlibTransform {
  return new DeflateTransform('gzip', options);
}

/** Compresses to zlib data, in place of `zlib.createDeflate`. */
export function createDeflate(options?: Given<DeflateTransformOptions> | null): ZlibTransform {
  return new DeflateTransform('deflate', options);
}

/** Compresses to raw DEFLATE data, in place of `zlib.createDeflateRaw`. */
export function createDeflateRaw(options?: Given<DeflateTransformOptions> | null): ZlibTransform {
  return new DeflateTransform('deflate-raw', options);
}

/** The values of `node:zlib`'s constants. `Z_PARTIAL_FLUSH` and `Z_BLOCK` are taken for `Z_SYNC_FLUSH`. */
const enum FlushKind {
  None = 0,
  Full = 3,
  Finish = 4,
  Block = 5,
}

function checkFlush(name: string, kind: number): number {
  if (isCount(kind) && kind <= FlushKind.Block) return kind;
  throw new IllegalArgumentException(`${name} must be one of node:zlib's flush constants, from 0 to 5`);
}

/** `node:zlib`'s streams ignore `info`, so a program may share one object of options with its one-call functions. */
function withoutInfo<T extends object>(options: T | null | undefined): T {
  return (typeof options === 'function' ? options : { ...options, info: undefined }) as T;
}

function createDecoding(format: Format | 'gzip or zlib', given?: Given<InflateTransformOptions> | null): ZlibTransform {
  const options = checkOptions(withoutInfo(given), format);
  const decoder = format === 'gzip or zlib' ? new DetectingDecoder(options) : createFormatDecoder(format, options);
  const mayBeCut = checkFlush('finishFlush', options.finishFlush ?? FlushKind.Finish) !== FlushKind.Finish;
  return new FlushableTransform(new ChunkDecoder(decoder, options, options.allowTruncated || mayBeCut), options);
}

/** A flush is an empty write, so that it keeps its place among the others. A decoder holds nothing back to flush. */
class FlushableTransform extends NodePump implements ZlibTransform {
  /** The kind of flush that each of those empty chunks stands for. */
  protected readonly flushes = new WeakMap<Buffer, number>();

  flush(first?: number | (() => void), second?: () => void): void {
    const [kind, callback] = typeof first === 'function' ? [undefined, first] : [first, second];
    const marker = Buffer.alloc(0);
    this.flushes.set(marker, checkFlush('kind', kind ?? FlushKind.Full));
    if (!this.writableEnded) this.write(marker, callback);
    else if (callback && this.writableFinished) queueMicrotask(callback);
    else if (callback) this.once('finish', callback);
  }
}

function isUtf8(encoding: string): boolean {
  return encoding === 'utf8' || /^utf-?8$/i.test(encoding);
}

class DeflateTransform extends FlushableTransform {
  readonly #encoder: ChunkEncoder;
  readonly #writeFlush: number;
  readonly #finishFlush: number;
  /** For short strings, `Buffer` is much faster than `TextEncoder`. */
  readonly #text = new TextChunks((text) => Buffer.from(text));
  #isFinished = false;

  constructor(format: Format, given?: Given<DeflateTransformOptions> | null) {
    const options = withoutInfo(given);
    const encoder = new ChunkEncoder(format, options);
    const writeFlush = checkFlush('flush', options.flush ?? FlushKind.None);
    const finishFlush = checkFlush('finishFlush', options.finishFlush ?? FlushKind.Finish);
    super(encoder, options, false);
    this.#encoder = encoder;
    this.#writeFlush = writeFlush;
    this.#finishFlush = finishFlush;
  }

  override _write(chunk: Buffer | string, encoding: BufferEncoding, callback: TransformCallback): void {
    if (this.#isFinished && chunk.length > 0) return callback(new IllegalStateException('write after Z_FINISH'));
    const kind = this.flushes.get(chunk as Buffer) ?? this.#writeFlush;
    const data = typeof chunk === 'string' && !isUtf8(encoding) ? Buffer.from(chunk, encoding) : chunk;
    this.work(this.#text.encode(data), () => this.#flushEncoder(kind), callback);
  }

  override _flush(callback: TransformCallback): void {
    // Even with Z_NO_FLUSH, no input may be left behind.
    this.work(undefined, () => this.#flushEncoder(this.#finishFlush || FlushKind.Block, true), callback);
  }

  #flushEncoder(kind: number, isLast = false): void {
    this.#isFinished = kind === FlushKind.Finish;
    if (this.#isFinished || isLast) this.#encoder.push(this.#text.end());
    if (this.#isFinished) this.#encoder.endInput();
    else if (kind !== FlushKind.None) this.#encoder.flush(kind === FlushKind.Full ? 'full' : 'sync');
  }
}
