import { requireNonNull } from '../io/arguments.js';
import { IOException } from '../io/exceptions.js';
import { OutputStream } from '../io/output-stream.js';

/** An output of your own, an `OutputStream` or a `FileHandle`. Each method may return a promise, which is awaited. */
export interface PlainOutput {
  /** Takes the next bytes. The array is the output's to keep. */
  write(bytes: Uint8Array): unknown;
  /** Passes on whatever the output has buffered. */
  flush?(): unknown;
  /** Called after the last write. */
  close?(): unknown;
  /** Called in place of `close` if the output fails or the transfer is aborted. */
  abort?(reason: unknown): unknown;
}

/** What is used of a web `WritableStream`'s writer. */
export interface WebWriter extends PlainOutput {
  /** Rejects if the stream fails. */
  readonly closed: Promise<unknown>;
  /** Unlocks the stream. */
  releaseLock(): void;
}

/** What is used of a web `WritableStream`. */
export interface WebOutput {
  /** Locks the stream to a writer. */
  getWriter(): WebWriter;
}

type NodeCallback = (error?: unknown) => void;

/** What is used of a Node `Writable`. To callers it is a `PlainOutput`: a second `write` would spoil type inference. */
interface NodeOutput {
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  readonly _writableState?: { constructed?: boolean; emitClose?: boolean };
  write(bytes: Uint8Array, callback: NodeCallback): unknown;
  end(callback: NodeCallback): unknown;
  destroy(): unknown;
  on(event: 'error' | 'close', listener: NodeCallback): unknown;
  off(event: 'error' | 'close', listener: NodeCallback): unknown;
}

/** Somewhere that a `ThreadedTransfer` can write: an `OutputStream`, a web or Node stream, or an object of your own. */
export type TransferOutput = PlainOutput | WebOutput;

/** Where `transferTo` can write. It calls only `write`. */
export type AsyncOutput =
  | {
      /** Takes the next bytes. A promise that it returns is awaited. */
      write(bytes: Uint8Array<ArrayBuffer>): unknown;
    }
  | {
      /** Locks a web stream to a writer. */
      getWriter(): {
        /** Takes the next bytes. */
        write(bytes: Uint8Array<ArrayBuffer>): unknown;
      };
    };

/** Every kind of output behind the same calls, which are made one at a time. */
export interface Sink extends Required<PlainOutput> {
  /** Rejects if the output has failed with no write to reject, as a file does that cannot be opened. */
  confirm?(): unknown;
  /** In place of `close` or `abort`: leaves the output open, for others to write to. */
  release?(): void;
}

/** `onFailure` hears of what goes wrong with a stream, also between calls. */
export function openSink(out: TransferOutput | AsyncOutput, onFailure: (error: unknown) => void = () => {}): Sink {
  const object = Object(requireNonNull(out, 'out'));
  if (typeof object.getWriter === 'function') return webSink(object.getWriter(), onFailure);
  if (typeof object.write !== 'function') {
    throw new TypeError('Expected an output: pass an object with write(bytes), a WritableStream or a Node Writable');
  }
  return 'on' in object && 'end' in object ? new NodeSink(object, onFailure) : plainSink(object);
}

function plainSink(out: PlainOutput): Sink {
  return {
    write: (bytes) => writeFully(out, bytes),
    flush: () => out.flush?.(),
    close: () => (out.close ? out.close() : out.flush?.()),
    // To Java's streams, closing means letting go. To any other output it may mean that the data is complete.
    abort: (reason) => (out instanceof OutputStream ? out.close() : out.abort?.(reason)),
  };
}

/** A `FileHandle` may take only some of the bytes, and reports a full disk only when it is given the rest. */
async function writeFully(out: PlainOutput, bytes: Uint8Array): Promise<void> {
  for (let rest = bytes; ;) {
    const result = (await out.write(rest)) as { bytesWritten?: number } | undefined;
    const count = result === out ? undefined : result?.bytesWritten;
    if (count === undefined || !(count < rest.length)) return;
    if (count <= 0) throw new IOException('The output takes no more bytes');
    rest = rest.subarray(count);
  }
}

function webSink(writer: WebWriter, onFailure: (error: unknown) => void): Sink {
  const release = (): void => writer.releaseLock();
  void Promise.resolve(writer.closed).catch(onFailure).finally(release);
  return { ...plainSink(writer), release };
}

/** A Node stream may fail between calls, or be destroyed and never call back, so its events are heeded too. */
class NodeSink implements Sink {
  readonly #out: NodeOutput;
  readonly #onFailure: NodeCallback;
  /** The stream's own first error. */
  #error: unknown;
  #isClosed: boolean;
  #hasFinished = false;
  /** Settles the call that is waiting. */
  #settle: NodeCallback | undefined;

  constructor(out: NodeOutput, onFailure: NodeCallback) {
    this.#out = out;
    this.#onFailure = onFailure;
    this.#error = out.errored;
    this.#isClosed = out.destroyed === true;
    out.on('error', this.#onError);
    out.on('close', this.#onClose);
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.#call((done) => this.#out.write(bytes, done));
  }

  /** Each write was awaited, so the stream holds nothing back. */
  flush(): void {}

  async close(): Promise<void> {
    const out = this.#out;
    await this.#call((done) =>
      out.end((error) => {
        this.#hasFinished = !error;
        done(error);
      }),
    );
    // Most streams destroy themselves when they have finished, and closing a file can still fail.
    if (out.destroyed && !this.#isClosed && out._writableState?.emitClose !== false) await this.#call(() => {});
    if (this.#error) throw this.#error;
  }

  abort(): void {
    this.#out.destroy();
  }

  async confirm(): Promise<void> {
    // Only a write waits for every kind of stream to open.
    if (this.#isOpening) await this.write(new Uint8Array(0));
    if (this.#error) throw this.#error;
  }

  release(): void {
    this.#out.off('close', this.#onClose);
    // An `'error'` event may be on its way, and with no listener would end the process.
    if (!this.#error && !this.#isOpening) this.#out.off('error', this.#onError);
  }

  get #isOpening(): boolean {
    return this.#out._writableState?.constructed === false;
  }

  #call(start: (done: NodeCallback) => unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#settle = (error) => (error ? reject(error) : resolve());
      if (this.#error || this.#isClosed) reject(this.#error ?? closedError());
      else start((error) => (error ? this.#onError(error) : resolve()));
    });
  }

  readonly #onError = (error: unknown): void => {
    this.#error ??= error;
    this.#settle?.(this.#error);
    this.#onFailure(this.#error);
  };

  readonly #onClose = (): void => {
    this.#isClosed = true;
    this.#settle?.(this.#hasFinished ? undefined : closedError());
    if (!this.#hasFinished) this.#onFailure(new IOException('Output closed before the transfer ended'));
  };
}

function closedError(): IOException {
  return new IOException('The output was closed');
}
