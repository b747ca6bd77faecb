import type { ChunkCodec } from '../codec/chunk-codec.js';
import { PushPump } from '../codec/push-pump.js';
import { concatenate } from '../io/bytes.js';
import { checkRange } from './arguments.js';
import { Z_FINISH, Z_NO_FLUSH, Z_OK } from './constants.js';
import type { Data, FlushValues, Input, ReturnCodes, StreamState, Uint8ArrayReturnType } from './types.js';

/** What `Deflate` and `Inflate` share: they cut a codec's output into chunks, and report to two methods. */
export abstract class PushStream<Result> {
  /** The status that the default `onEnd` was given. */
  err: ReturnCodes = Z_OK;
  /** What was wrong with damaged data. */
  msg = '';
  /** Whether the data has ended or failed. `push` then does nothing, and returns `false`. */
  ended = false;
  /** What the default `onData` has gathered. */
  chunks: (Data | string)[] = [];
  /** All the output, once the default `onEnd` has been given `Z_OK`. Until then it is `undefined`. */
  declare result: Result;
  /** Where the stream stands. */
  strm: StreamState = { avail_in: 0, next_in: 0, total_in: 0, total_out: 0, msg: '' };

  /** Until the end. */
  #running: { codec: ChunkCodec; pump: PushPump } | undefined;
  readonly #chunkSize: number;
  /** Output that does not fill a chunk yet. */
  #held: Uint8ArrayReturnType[] = [];
  #heldLength = 0;

  /** @internal */
  constructor(codec: ChunkCodec, chunkSize: number) {
    this.#chunkSize = checkRange('chunkSize', Math.floor(chunkSize), 1, Infinity);
    this.#running = { codec, pump: new PushPump(codec, (piece) => this.#hold(piece)) };
  }

  /**
   * Takes the next input, and returns whether all is well. `mode` is a flush mode, or `true` for the last input.
   * Only the part of the input that is used is looked at, so the rest may be of any length.
   */
  abstract push(data: Input, mode?: FlushValues | boolean): boolean;

  /** Is given each chunk of output, to keep: a `Uint8Array`, or a string. By default it adds it to `chunks`. */
  onData(chunk: Data): void {
    this.chunks.push(chunk);
  }

  /** Is called once, at the end or at a fault. By default it sets `result`, `err` and `msg`. */
  onEnd(status: number): void {
    if (status === Z_OK) this.result = this.join(this.chunks) as Result;
    this.chunks = [];
    this.err = status;
    this.msg = this.strm.msg;
  }

  /** @internal */
  protected join(chunks: (Data | string)[]): Uint8Array | string {
    return concatenate(chunks as Uint8Array[]);
  }

  /** @internal */
  protected emit(chunk: Uint8ArrayReturnType): void {
    this.onData(chunk);
  }

  /** @internal Runs the codec on `bytes`, after `prepare` has told it what follows them. */
  protected run(bytes: Uint8Array, prepare: () => void): void {
    const { codec, pump } = this.#running!;
    pump.run(() => {
      codec.push(bytes);
      prepare();
    });
    const { strm } = this;
    strm.next_in = codec.bytesRead - strm.total_in;
    strm.avail_in = bytes.length - strm.next_in;
    strm.total_in = codec.bytesRead;
  }

  /** @internal Emits what is held, though it may not fill a chunk. */
  protected emitHeld(): void {
    const held = this.#held;
    this.#held = [];
    this.#heldLength = 0;
    if (held.length > 0) this.emit(held.length > 1 ? concatenate(held) : held[0]);
  }

  /** @internal Returns what `push` is to. */
  protected end(status: number): boolean {
    this.#running = undefined;
    this.#held = [];
    this.ended = true;
    this.onEnd(status);
    return status === Z_OK;
  }

  #hold(piece: Uint8ArrayReturnType): void {
    this.strm.total_out += piece.length;
    for (let start = 0; start < piece.length;) {
      const length = Math.min(piece.length - start, this.#chunkSize - this.#heldLength);
      // Some callers pass on a chunk's `buffer`, so each has its own.
      this.#held.push(length === piece.length ? piece : piece.slice(start, start + length));
      this.#heldLength += length;
      start += length;
      if (this.#heldLength === this.#chunkSize) this.emitHeld();
    }
  }
}

/** The flush mode that `push`'s second argument stands for. */
export function flushOf(mode: unknown): number {
  if (Number.isInteger(mode)) return mode as number;
  return mode === true ? Z_FINISH : Z_NO_FLUSH;
}
