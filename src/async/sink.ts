import { requireNonNull } from '../io/arguments.js';
import { IOException } from '../io/exceptions.js';

/** An `OutputStream`, or any object with such a method. A promise that it returns is awaited. */
interface PlainOutput {
  write(bytes: Uint8Array<ArrayBuffer>): unknown;
}

/** What is used of a web `WritableStream`. */
interface WebOutput {
  getWriter(): ChunkWriter;
}

/** What is used of a Node `Writable`. To callers it is a `PlainOutput`: a second `write` would spoil type inference. */
export interface NodeOutput {
  write(bytes: Uint8Array, callback: (error?: Error | null) => void): unknown;
  end(callback: (error?: Error | null) => void): unknown;
  destroy(): unknown;
  on(event: 'error' | 'close', listener: (error?: unknown) => void): unknown;
  off(event: 'error' | 'close', listener: (error?: unknown) => void): unknown;
}

/** Where `transferTo` can write: an `OutputStream`, a web or Node stream, or an object of your own. */
export type AsyncOutput = PlainOutput | WebOutput;

/** An output that is only borrowed, and is left as it was found. */
export interface ChunkWriter extends PlainOutput {
  /** An error that the output has reported, perhaps with no write to reject. */
  readonly failure?: unknown;
  releaseLock?(): void;
}

export function isNodeOutput(out: object): out is NodeOutput {
  return 'on' in out && 'end' in out;
}

export function borrowOutput(out: AsyncOutput): ChunkWriter {
  if (typeof (requireNonNull(out, 'out') as WebOutput).getWriter === 'function') return (out as WebOutput).getWriter();
  if (typeof (out as PlainOutput).write !== 'function') {
    throw new TypeError('Expected an output: pass an object with write(bytes), a WritableStream or a Node Writable');
  }
  return isNodeOutput(out) ? nodeWriter(out) : { write: (bytes) => (out as PlainOutput).write(bytes) };
}

/** A Node stream may fail between writes, or be destroyed and never call back, so its events are heeded too. */
function nodeWriter(out: NodeOutput): ChunkWriter {
  let failure: unknown;
  let rejectWrite: ((error: unknown) => void) | undefined;
  const onError = (error: unknown): void => {
    failure ??= error;
    rejectWrite?.(failure);
  };
  const onClose = (): void => rejectWrite?.(new IOException('The output was closed'));
  out.on('error', onError);
  out.on('close', onClose);
  return {
    get failure() {
      return failure;
    },
    write: (bytes) =>
      new Promise<void>((resolve, reject) => {
        rejectWrite = reject;
        if (failure) reject(failure);
        else out.write(bytes, (error) => (error ? onError(error) : resolve()));
      }),
    releaseLock() {
      out.off('close', onClose);
      // The event for a failed write comes after its callback, and with no listener would end the process.
      if (!failure) out.off('error', onError);
    },
  };
}
