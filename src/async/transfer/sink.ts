import { requireNonNull } from '../../io/bytes.js';
import { IOException } from '../../io/exceptions.js';
import { OutputStream } from '../../io/output-stream.js';

/** An output of your own, or an `OutputStream`. Each method may return a promise, which is awaited. */
interface PlainOutput {
  /** Takes the next bytes. The array is the output's to keep. */
  write(bytes: Uint8Array): unknown;
  flush?(): unknown;
  close?(): unknown;
  /** Called in place of `close` if the output fails or the transfer is aborted. */
  abort?(reason: unknown): unknown;
}

/** What is used of a web `WritableStream`. */
interface WebOutput {
  getWriter(): PlainOutput & { readonly closed: Promise<unknown> };
}

/** What is used of a Node `Writable`. */
interface NodeOutput {
  write(bytes: Uint8Array, callback: (error?: Error | null) => void): unknown;
  end(callback: (error?: Error | null) => void): unknown;
  on(event: 'error' | 'close', listener: (error?: unknown) => void): unknown;
  destroy(): unknown;
}

/** Somewhere that a `ThreadedTransfer` can write: an `OutputStream`, a web or Node stream, or an object of your own. */
export type TransferOutput = PlainOutput | WebOutput | NodeOutput;

/** Every kind of output behind the same four calls. */
export type Sink = Required<PlainOutput>;

/** `fail` hears of what goes wrong with a stream between calls. */
export function sinkFor(out: TransferOutput, fail: (error: unknown) => void): Sink {
  if (typeof (requireNonNull(out) as WebOutput).getWriter === 'function') {
    const writer = (out as WebOutput).getWriter();
    writer.closed.catch(fail);
    return plainSink(writer);
  }
  if (typeof (out as PlainOutput).write !== 'function') {
    throw new TypeError('Expected an output: pass an object with write(bytes), a WritableStream or a Node Writable');
  }
  return 'on' in out && 'end' in out ? nodeSink(out, fail) : plainSink(out as PlainOutput);
}

function plainSink(out: PlainOutput): Sink {
  return {
    write: (bytes) => out.write(bytes),
    flush: () => out.flush?.(),
    close: () => (out.close ? out.close() : out.flush?.()),
    // To Java's streams, closing means letting go. To any other output it may mean that the data is complete.
    abort: (reason) => (out instanceof OutputStream ? out.close() : out.abort?.(reason)),
  };
}

function nodeSink(out: NodeOutput, fail: (error: unknown) => void): Sink {
  let finished = false;
  out.on('error', fail);
  out.on('close', () => finished || fail(new IOException('Output closed before the transfer ended')));
  return {
    write: (bytes) =>
      new Promise<void>((resolve, reject) => out.write(bytes, (error) => (error ? reject(error) : resolve()))),
    flush() {}, // Each write was awaited, so the stream holds nothing back.
    close: () =>
      new Promise<void>((resolve, reject) =>
        out.end((error) => {
          finished = !error;
          return error ? reject(error) : resolve();
        }),
      ),
    abort: () => out.destroy(),
  };
}
