import { errorMonitor } from 'node:events';
import { finished, Transform, type TransformCallback, type TransformOptions, type Writable } from 'node:stream';
import { CHUNK_SIZE } from '../codec/chunk-codec.js';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import { createFormatDecoder } from '../codec/formats.js';
import type { DecodeOptions, Format } from '../inflate/options.js';
import { Step } from '../inflate/format-decoder.js';

/** Options of the Node streams. There is no limit by default, and `trailingData` is `'gzip'`. */
export interface InflateTransformOptions extends DecodeOptions, Pick<TransformOptions, 'highWaterMark' | 'signal'> {}

/** Decodes gzip data, in place of `zlib.createGunzip`. */
export function createGunzip(options?: InflateTransformOptions): Transform {
  return new InflateTransform('gzip', options);
}

/** Decodes zlib data, in place of `zlib.createInflate`. */
export function createInflate(options?: InflateTransformOptions): Transform {
  return new InflateTransform('deflate', options);
}

/** Decodes raw DEFLATE data, in place of `zlib.createInflateRaw`. */
export function createInflateRaw(options?: InflateTransformOptions): Transform {
  return new InflateTransform('deflate-raw', options);
}

/** How much is decoded before timers and I/O get a turn: about a millisecond's work. */
const BYTES_PER_TURN = 4 * CHUNK_SIZE;

/** It replaces `_write` and `_read`, since those of `Transform` can pause only between two chunks of input. */
class InflateTransform extends Transform {
  readonly #decoder: ChunkDecoder;
  readonly #destinations = new Set<NodeJS.WritableStream>();
  /** The callback of the write, or of the end, whose input is being decoded. */
  #acknowledge: TransformCallback | undefined;
  #isFull = false;
  #isScheduled = false;
  #bytesThisTurn = 0;
  /** Held until the output before it has been delivered: a stream that fails drops what it has buffered. */
  #failure: Error | undefined;

  constructor(format: Format, options: InflateTransformOptions = {}) {
    const decoder = new ChunkDecoder(createFormatDecoder(format, options), options);
    // The output can end before the input. With `autoDestroy`, `for await` would then cut off the rest of a pipeline.
    super({ highWaterMark: options.highWaterMark, signal: options.signal, autoDestroy: false });
    this.#decoder = decoder;
    finished(this, { error: false }, () => this.destroy());
    this.once(errorMonitor, () => this.destroy());
  }

  override _write(chunk: Buffer, _encoding: BufferEncoding, callback: TransformCallback): void {
    if (this.#decoder.hasEnded) return callback(); // What follows the end of the data is ignored.
    this.#decoder.push(chunk);
    this.#acknowledge = callback;
    this.#pump();
  }

  override _flush(callback: TransformCallback): void {
    this.#decoder.endInput();
    this.#acknowledge = callback;
    this.#pump();
  }

  override _read(): void {
    this.#isFull = false;
    // Output pushed from inside `read` would be copied again, to join it to what is buffered.
    if (this.#acknowledge && !this.#failure) this.#schedulePump();
  }

  #schedulePump(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    setImmediate(() => {
      this.#isScheduled = false;
      this.#bytesThisTurn = 0;
      this.#pump();
    });
  }

  #pump(): void {
    while (this.#acknowledge && !this.#failure && !this.destroyed) {
      if (this.#isFull && !this.#decoder.hasEnded) return;
      if (this.#bytesThisTurn >= BYTES_PER_TURN) return this.#schedulePump();
      let step;
      try {
        step = this.#decoder.next();
      } catch (error) {
        return this.#hold(error as Error);
      }
      if (typeof step === 'object') this.#deliver(step);
      else if (step === Step.NeedsInput || step === Step.End) return this.#finishWrite(step);
    }
  }

  #deliver(bytes: Uint8Array): void {
    const chunk = Buffer.allocUnsafeSlow(bytes.length); // Never a piece of Node's shared pool.
    chunk.set(bytes);
    this.#bytesThisTurn += bytes.length;
    this.#isFull = true; // Set first, since a listener may read from inside `push`.
    if (this.push(chunk)) this.#isFull = false;
  }

  #finishWrite(step: Step): void {
    const acknowledge = this.#acknowledge;
    this.#acknowledge = undefined;
    if (step === Step.End) this.push(null);
    acknowledge?.();
  }

  #hold(error: Error): void {
    this.#failure = error;
    process.nextTick(() => {
      // A consumer may be waiting to `read` more than will ever come.
      if (this.readableLength > 0 && this.listenerCount('readable') > 0) this.emit('readable');
      this.#failIfDelivered();
    });
  }

  /** Before an error, as before the end, a request for more than is left gets what there is. */
  override read(size?: number): unknown {
    if (!this.#failure) return super.read(size);
    process.nextTick(() => this.#failIfDelivered());
    return super.read(size && this.readableLength > 0 ? Math.min(size, this.readableLength) : size);
  }

  #failIfDelivered(): void {
    if (this.readableLength > 0 || !this.#acknowledge) return;
    const acknowledge = this.#acknowledge;
    this.#acknowledge = undefined;
    void Promise.all([...this.#destinations].map(whenWritten)).then(() => {
      this.destroy(this.#failure);
      acknowledge(this.#failure);
    });
  }

  override pipe<T extends NodeJS.WritableStream>(destination: T, options?: { end?: boolean }): T {
    this.#destinations.add(destination);
    return super.pipe(destination, options);
  }

  override unpipe(destination?: NodeJS.WritableStream): this {
    if (destination) this.#destinations.delete(destination);
    else this.#destinations.clear();
    return super.unpipe(destination);
  }
}

/**
 * Waits until a destination has dealt with what it was given, since `pipeline` destroys it on an error. Only an empty
 * write can tell: there is no `'drain'` unless its buffer was full.
 */
function whenWritten(destination: NodeJS.WritableStream): Promise<unknown> | undefined {
  if (!destination.writable || !(destination as Writable).writableLength) return undefined;
  return new Promise((resolve) => {
    destination.once('close', resolve);
    destination.write(Buffer.alloc(0), resolve);
  });
}
