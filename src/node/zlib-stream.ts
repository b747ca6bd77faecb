import type { TransformCallback } from 'node:stream';
import type { ChunkCodec } from '../codec/chunk-codec.js';
import type { CompressOptions } from '../codec/compress-options.js';
import { checkFlush, FlushKind } from '../codec/flush-kinds.js';
import { NO_BYTES } from '../io/bytes.js';
import { IllegalStateException } from '../io/exceptions.js';
import type { Given } from '../io/options.js';
import { NodePump, type PumpOptions, Reuse } from './node-pump.js';

const action = Symbol('action');

/** An empty chunk that stands for a call, so that the call keeps its place among the writes. */
type Marker = Buffer & { [action]?: (done: TransformCallback) => void };

function isFlushMarker(chunk: Buffer): boolean {
  return chunk.length === 4 && chunk.readUInt32BE() === 0x0000ffff;
}

/** A Node stream with `node:zlib`'s `flush`, `reset` and `params`. As it stands it suits a decoder. */
export class ZlibStream<Codec extends ChunkCodec> extends NodePump<Codec> {
  readonly #createCodec: () => Codec;
  /** Whether a flush has begun, and its callback has not. */
  #isCallbackDue = false;
  /** The write or the end that waits for that callback, in which the caller may take the output or reset the stream. */
  #held: (() => void) | undefined;

  constructor(createCodec: () => Codec, options: Given<PumpOptions>, decodeStrings?: boolean) {
    super(createCodec(), options, decodeStrings);
    this.#createCodec = createCodec;
  }

  flush(first?: number | (() => void), second?: () => void): void {
    const callback = typeof first === 'function' ? first : second;
    const kind = checkFlush('kind', (typeof first === 'function' ? undefined : first) ?? FlushKind.Full);
    if (this.reuse === Reuse.Unlikely) this.reuse = Reuse.Possible;
    if (!this.writableEnded) this.#enqueue((done) => this.flushCodec(kind, done), callback);
    else if (callback && this.writableFinished) queueMicrotask(callback);
    else if (callback) this.once('finish', callback);
  }

  reset(): void {
    if (this.destroyed) throw new IllegalStateException('zlib binding closed');
    this.reuse = Reuse.Expected;
    if (this.#held && !this.#isCallbackDue) return this.restart();
    const isDuringWrite = this.isWriting || this.#held !== undefined;
    if (!this.writableEnded) this.#enqueue((done) => this.resetCodec(done, isDuringWrite));
  }

  params(_level: CompressOptions['level'], _strategy: number, callback?: () => void): void {
    this.flush(callback);
  }

  #enqueue(run: (done: TransformCallback) => void, callback?: (error?: Error | null) => void): void {
    const marker: Marker = Buffer.alloc(0);
    marker[action] = (done) => {
      this.#isCallbackDue = Boolean(callback);
      run(done);
    };
    this.write(marker, callback ? (error) => this.#callBack(callback, error) : undefined);
  }

  #callBack(callback: (error?: Error | null) => void, error?: Error | null): void {
    // After a flush that had to pause, Node asks for the end only once this has returned. It waits all the same.
    if (this.writableEnded) this.#held ??= () => {};
    const held = this.#held;
    this.#isCallbackDue = false;
    try {
      callback(error);
    } finally {
      if (held) this.#held = undefined;
      held?.();
    }
  }

  override _write(chunk: Marker, encoding: BufferEncoding, done: TransformCallback): void {
    if (this.#isCallbackDue) this.#held = () => this._write(chunk, encoding, done);
    else if (chunk.length === 0 && chunk[action]) chunk[action](done);
    else this.writeToCodec(chunk, encoding, done);
  }

  override _flush(done: TransformCallback): void {
    if (this.#isCallbackDue) this.#held = () => this.endCodec(done);
    else this.endCodec(done);
  }

  protected writeToCodec(chunk: Buffer, _encoding: BufferEncoding, done: TransformCallback): void {
    if (!isFlushMarker(chunk) || this.reuse === Reuse.Expected) return this.work(chunk, done);
    // `ws` writes this after each message. If it completes a final block, `ws` must see the end by its flush's callback,
    // or it would write the next message here, where it is ignored.
    this.work(chunk, (error) => {
      if (this.codec.hasEnded) this.push(null);
      done(error);
    });
  }

  protected flushCodec(_kind: FlushKind, done: TransformCallback): void {
    done();
  }

  protected resetCodec(done: TransformCallback, _isDuringWrite: boolean): void {
    this.restart();
    done();
  }

  protected endCodec(done: TransformCallback): void {
    this.codec.endInput();
    this.work(NO_BYTES, done, true);
  }

  protected restart(): void {
    this.replaceCodec(this.#createCodec());
  }
}
