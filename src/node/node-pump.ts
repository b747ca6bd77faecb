import { errorMonitor } from 'node:events';
import { finished, Transform, type TransformCallback, type TransformOptions, type Writable } from 'node:stream';
// Not the globals, which jsdom removes and fake timers stop.
import { setImmediate, setTimeout } from 'node:timers';
import { TimeSlice } from '../async/time-slice.js';
import { type ChunkCodec, Step } from '../codec/chunk-codec.js';
import { viewOf } from '../io/bytes.js';
import type { Given } from '../io/options.js';

/** What the Node streams pass on to `Transform`. */
export type PumpOptions = Pick<TransformOptions, 'highWaterMark' | 'signal'>;

/** How likely a reset is to come after the end of the data. The output has to stay open for one. */
export const enum Reuse {
  Unlikely,
  /** The output stays open while nothing listens for its end. */
  Possible,
  /** The output stays open until the input ends or has more. */
  Expected,
}

/**
 * Runs a {@link ChunkCodec} as a Node stream. It replaces `_write` and `_read`, since those of `Transform` can pause
 * only between two chunks of input.
 */
export abstract class NodePump<Codec extends ChunkCodec> extends Transform {
  protected reuse = Reuse.Unlikely;
  #codec: Codec;
  /** How much input the codecs before it used, and how much it has been offered. */
  #bytesBefore = 0;
  #bytesOffered = 0;
  /** The callback of the write, or of the end, that the codec is working on. */
  #acknowledge: TransformCallback | undefined;
  /** Whether that is the end's. */
  #isEnding = false;
  #isFull = false;
  /** Whether the codec has. */
  #hasEnded = false;
  readonly #slice = new TimeSlice();
  /** Whether the work is to go on later, by itself. */
  #isPaused = false;
  #isFailureCheckDue = false;
  /** Held until the output before it has been delivered: a stream that fails drops what it has buffered. */
  #failure: Error | undefined;
  readonly #destinations = new Set<Writable>();
  /** How many streams are piped to this one. */
  #sourceCount = 0;

  /** Without `decodeStrings`, text reaches `_write` as text. */
  constructor(codec: Codec, { highWaterMark, signal }: Given<PumpOptions>, decodeStrings = true) {
    // The output can end before the input. With `autoDestroy`, `for await` would then cut off the rest of a pipeline.
    super({
      highWaterMark: highWaterMark ?? undefined,
      signal: signal ?? undefined,
      autoDestroy: false,
      decodeStrings,
    });
    this.#codec = codec;
    finished(this, { error: false }, () => this.destroy());
    this.once(errorMonitor, () => this.destroy());
    this.once('close', () => this.#abandonWork());
    this.on('pipe', () => this.#sourceCount++);
    this.on('unpipe', () => this.#sourceCount--);
  }

  /** How much input has been used, as in `node:zlib`. What follows the compressed data does not count. */
  get bytesWritten(): number {
    return this.#bytesBefore + this.#codec.bytesRead;
  }

  protected get codec(): Codec {
    return this.#codec;
  }

  /** Whether a write is under way, or waits behind a cork. */
  protected get isWriting(): boolean {
    return this.#acknowledge !== undefined || this.writableLength > 0;
  }

  /** Only between writes. */
  protected replaceCodec(codec: Codec): void {
    this.#codec.close();
    this.#bytesBefore = this.bytesWritten;
    this.#bytesOffered = 0;
    this.#hasEnded = false;
    this.#codec = codec;
  }

  /** Destroys the stream. */
  close(callback?: (error?: Error | null) => void): void {
    if (callback) finished(this, callback);
    this.destroy();
  }

  /** Gives the codec `chunk`, and calls back when all its output has been pushed. */
  protected work(chunk: Uint8Array, callback: TransformCallback, isEnding = false): void {
    if (this.destroyed) return isEnding ? undefined : callback();
    if (this.#hasEnded) {
      // What follows the end of the data is ignored.
      if (isEnding || chunk.length > 0) this.push(null);
      return callback();
    }
    if (chunk.length > 0) this.#codec.push(viewOf(chunk));
    this.#bytesOffered += chunk.length;
    this.#acknowledge = callback;
    this.#isEnding = isEnding;
    this.#pump();
  }

  override _read(): void {
    this.#isFull = false;
    // Output pushed from inside `read` would be copied again, to join it to what is buffered.
    if (this.#acknowledge && !this.#isPaused) void this.#pause(false);
  }

  /** Goes on after the caller's own code, or else when it has a turn in the time budget. */
  async #pause(needsTurn: boolean): Promise<void> {
    this.#isPaused = true;
    await (needsTurn && this.#slice.pause());
    this.#isPaused = false;
    try {
      this.#pump(needsTurn);
    } catch (error) {
      // What a listener throws is an uncaught exception, as with any stream, and no rejection.
      setImmediate(() => {
        throw error;
      });
    }
  }

  /** With `hasTurn`, it takes one step whatever the time. */
  #pump(hasTurn = false): void {
    for (; this.#acknowledge && !this.#isPaused && !this.#failure && !this.destroyed; hasTurn = false) {
      if (this.#isFull && !this.#codec.hasEnded) return;
      if (!hasTurn && !this.#codec.isStepHeld && this.#slice.isOver) return void this.#pause(true);
      let step;
      try {
        step = this.#codec.next();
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
    this.#isFull = true; // Set first, since a listener may read from inside `push`.
    if (this.push(chunk)) this.#isFull = false;
  }

  #finishWrite(step: Step): void {
    const acknowledge = this.#acknowledge;
    this.#acknowledge = undefined;
    if (step === Step.End) {
      this.#hasEnded = true;
      this.#codec.close();
      if (this.#isEnding || this.#codec.bytesRead < this.#bytesOffered) this.push(null);
      else this.#endOutputSoon();
    }
    acknowledge?.();
  }

  /** It waits for the callbacks of the writes so far, in which a reset may come. */
  #endOutputSoon(): void {
    if (this.reuse === Reuse.Expected) return;
    setImmediate(() => {
      if (this.reuse === Reuse.Expected) return;
      // One listener is the constructor's, by `finished`.
      if (this.reuse === Reuse.Unlikely || this.listenerCount('end') > 1) this.push(null);
      else this.once('newListener', () => this.#endOutputSoon());
    });
  }

  /**
   * As `node:zlib` does, it calls back the write that was in progress; only then does Node fail those behind it. To call
   * back the end would make the output look complete.
   */
  #abandonWork(): void {
    const acknowledge = this.#acknowledge;
    this.#acknowledge = undefined;
    this.#codec.close();
    if (!this.#isEnding) acknowledge?.(this.#failure);
  }

  #hold(error: Error): void {
    this.#failure = error;
    this.on('newListener', () => this.#checkFailureSoon());
    setImmediate(() => {
      // A consumer may be waiting to `read` more than will ever come.
      if (this.readableLength > 0 && this.listenerCount('readable') > 0) this.emit('readable');
      this.#failIfDelivered();
    });
  }

  /** Before an error, as before the end, a request for more than is left gets what there is. */
  override read(size?: number): unknown {
    if (!this.#failure) return super.read(size);
    this.#checkFailureSoon();
    return super.read(size && this.readableLength > 0 ? Math.min(size, this.readableLength) : size);
  }

  #checkFailureSoon(): void {
    if (this.#isFailureCheckDue) return;
    this.#isFailureCheckDue = true;
    setImmediate(() => {
      this.#isFailureCheckDue = false;
      this.#failIfDelivered();
    });
  }

  #failIfDelivered(): void {
    const acknowledge = this.#acknowledge;
    if (!acknowledge || (this.readableLength > 0 && this.#mayBeRead())) return;
    this.#acknowledge = undefined;
    void Promise.all([...this.#destinations].map(whenWritten)).then(() => {
      this.destroy(this.#failure);
      acknowledge(this.#failure);
    });
  }

  /** Whether output is worth waiting for. It is not if someone waits for the outcome while no one takes the data. */
  #mayBeRead(): boolean {
    if ([...this.#destinations].some((destination) => destination.writableCorked)) return false;
    // Each source's `pipe` adds a listener for errors, which handles none.
    const isAwaited = this.listenerCount('error') > this.#sourceCount;
    return !isAwaited || this.listenerCount('data') + this.listenerCount('readable') > 0;
  }

  override pipe<T extends NodeJS.WritableStream>(destination: T, options?: { end?: boolean }): T {
    this.#destinations.add(destination as NodeJS.WritableStream as Writable);
    return super.pipe(destination, options);
  }

  override unpipe(destination?: NodeJS.WritableStream): this {
    if (destination) this.#destinations.delete(destination as Writable);
    else this.#destinations.clear();
    if (this.#failure) this.#checkFailureSoon();
    return super.unpipe(destination);
  }
}

/**
 * Waits until a destination has dealt with what it was given, since `pipeline` destroys it on an error. No event tells:
 * there is no `'drain'` unless its buffer was full. An empty write does, but in object mode would pass for data.
 */
async function whenWritten(destination: Writable): Promise<void> {
  while (destination.writable && destination.writableLength > 0 && !destination.writableCorked) {
    if (!destination.writableObjectMode) {
      return new Promise((resolve) => destination.once('close', resolve).write(Buffer.alloc(0), () => resolve()));
    }
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
}
