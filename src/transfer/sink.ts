import { IOException } from '../io/exceptions.js';
import { OutputStream } from '../io/output-stream.js';
import { type AsyncOutput, borrowOutput, type ChunkWriter, isNodeOutput, type NodeOutput } from '../async/sink.js';

/** An output of your own, or an `OutputStream`. Each method may return a promise, which is awaited. */
interface PlainOutput {
  /** Takes the next bytes. The array is the output's to keep. */
  write(bytes: Uint8Array): unknown;
  flush?(): unknown;
  close?(): unknown;
  /** Called in place of `close` if the output fails or the transfer is aborted. */
  abort?(reason: unknown): unknown;
}

interface WebWriter extends PlainOutput {
  readonly closed: Promise<unknown>;
  releaseLock(): void;
}

/** What is used of a web `WritableStream`. */
interface WebOutput {
  getWriter(): WebWriter;
}

/** Somewhere that a `ThreadedTransfer` can write: an `OutputStream`, a web or Node stream, or an object of your own. */
export type TransferOutput = PlainOutput | WebOutput;

/** Every kind of output behind the same four calls. */
export type Sink = Required<PlainOutput>;

/** `fail` hears of what goes wrong with a stream between calls. */
export function sinkFor(out: TransferOutput, fail: (error: unknown) => void): Sink {
  const writer = borrowOutput(out as AsyncOutput);
  if ('getWriter' in out) return webSink(writer as WebWriter, fail);
  return isNodeOutput(out) ? nodeSink(out, writer, fail) : plainSink(out);
}

function webSink(writer: WebWriter, fail: (error: unknown) => void): Sink {
  void writer.closed.catch(fail).finally(() => writer.releaseLock());
  return plainSink(writer);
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

function nodeSink(out: NodeOutput, writer: ChunkWriter, fail: (error: unknown) => void): Sink {
  let finished = false;
  out.on('error', fail);
  out.on('close', () => finished || fail(new IOException('Output closed before the transfer ended')));
  return {
    write: (bytes) => writer.write(bytes as Uint8Array<ArrayBuffer>),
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
