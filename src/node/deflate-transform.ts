import type { TransformCallback } from 'node:stream';
import { ChunkEncoder, settingsFor } from '../codec/chunk-encoder.js';
import { type CompressOptions, deflateSettings } from '../codec/compress-options.js';
import { checkFlush, FlushKind, requestFlush } from '../codec/flush-kinds.js';
import { TextChunks } from '../codec/text-chunks.js';
import type { Format } from '../format/names.js';
import { concatenate, NO_BYTES } from '../io/bytes.js';
import { IllegalStateException } from '../io/exceptions.js';
import type { Given } from '../io/options.js';
import type { PumpOptions } from './node-pump.js';
import { ZlibStream } from './zlib-stream.js';

/** Options of the compressing Node streams. */
export interface DeflateTransformOptions extends CompressOptions, PumpOptions {
  /** The flush that follows each write, as one of `node:zlib`'s constants. The default is `Z_NO_FLUSH`. */
  flush?: number;
  /** The flush at the end. Any but the default, `Z_FINISH`, leaves the data without its last block and its trailer. */
  finishFlush?: number;
}

function isUtf8(encoding: string): boolean {
  return encoding === 'utf8' || /^utf-?8$/i.test(encoding);
}

/** A compressing Node stream. */
export class DeflateTransform extends ZlibStream<ChunkEncoder> {
  /** Its own copy, with the level and strategy that are in force. */
  readonly #options: Given<DeflateTransformOptions>;
  /** The same after the calls of `params` that have yet to take effect. */
  #requested: CompressOptions;
  readonly #writeFlush: FlushKind;
  readonly #finishFlush: FlushKind;
  /** For short strings, `Buffer` is much faster than `TextEncoder`. */
  readonly #text = new TextChunks((text) => Buffer.from(text));
  #isFinished = false;
  #hasWrittenThisTick = false;

  constructor(format: Format, options: Given<DeflateTransformOptions>) {
    const writeFlush = checkFlush('flush', options.flush ?? FlushKind.None);
    const finishFlush = checkFlush('finishFlush', options.finishFlush ?? FlushKind.Finish);
    super(() => new ChunkEncoder(settingsFor(format, options)), options, false);
    this.#options = this.#requested = options;
    this.#writeFlush = writeFlush;
    this.#finishFlush = finishFlush;
  }

  override params(level: CompressOptions['level'], strategy: number, callback?: (error?: Error) => void): void {
    const [present, wanted] = [this.#requested, { level, strategy }].map((options) => deflateSettings(options, true));
    if (present.level === wanted.level && present.strategy === wanted.strategy && present.parser === wanted.parser) {
      return callback && queueMicrotask(callback);
    }
    this.#requested = { level, strategy };
    this.flush(FlushKind.Sync, (error?: Error) => {
      Object.assign(this.#options, { level, strategy });
      this.codec.changeSettings(wanted);
      if (error) callback?.(error);
      else callback?.();
    });
  }

  /** A short write is over before `write` returns, but its caller cannot know that until the next tick. */
  protected override get isWriting(): boolean {
    return this.#hasWrittenThisTick || super.isWriting;
  }

  protected override writeToCodec(chunk: Buffer | string, encoding: BufferEncoding, done: TransformCallback): void {
    if (this.#isFinished && chunk.length > 0) return done(new IllegalStateException('write after Z_FINISH'));
    if (!this.#hasWrittenThisTick) process.nextTick(() => (this.#hasWrittenThisTick = false));
    this.#hasWrittenThisTick = true;
    // WebSocket libraries cut the marker off each message, even an empty one.
    if (this.#writeFlush === FlushKind.None) this.codec.forgetFlush();
    const data = typeof chunk === 'string' && !isUtf8(encoding) ? Buffer.from(chunk, encoding) : chunk;
    this.#compress(this.#text.encode(data), this.#writeFlush, done);
  }

  protected override flushCodec(kind: FlushKind, done: TransformCallback): void {
    this.#compress(NO_BYTES, kind, done);
  }

  /** In `node:zlib` that races with the write. Here the data goes on whole, and only its history is dropped. */
  protected override resetCodec(done: TransformCallback, isDuringWrite: boolean): void {
    if (isDuringWrite && !this.#isFinished) this.flushCodec(FlushKind.Full, done);
    else super.resetCodec(done, false);
  }

  protected override endCodec(done: TransformCallback): void {
    // Even with Z_NO_FLUSH, no input may be left behind.
    this.#compress(NO_BYTES, this.#finishFlush || FlushKind.Block, done, true);
  }

  protected override restart(): void {
    super.restart();
    this.#text.end();
    this.#isFinished = false;
  }

  #compress(bytes: Uint8Array, kind: FlushKind, done: TransformCallback, isEnding = false): void {
    this.#isFinished ||= kind === FlushKind.Finish;
    const rest = this.#isFinished || isEnding ? this.#text.end() : NO_BYTES;
    requestFlush(this.codec, kind);
    this.work(rest.length > 0 ? concatenate([bytes, rest]) : bytes, done, isEnding);
  }
}
