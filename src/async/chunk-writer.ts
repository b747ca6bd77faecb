import { requireNonNull } from '../io/bytes.js';

/** An `OutputStream`, or any object with such a method. A promise that it returns is awaited. */
interface PlainOutput {
  write(bytes: Uint8Array<ArrayBuffer>): unknown;
}

/** What is used of a web `WritableStream`. */
interface WebOutput {
  getWriter(): ChunkWriter;
}

/** What is used of a Node `Writable`. */
interface NodeOutput {
  write(bytes: Uint8Array, callback: (error?: Error | null) => void): unknown;
  readonly writableLength: number;
}

/** Where `transferTo` can write: an `OutputStream`, a web or Node stream, or an object of your own. */
export type AsyncOutput = PlainOutput | WebOutput | NodeOutput;

/** An output that is only borrowed, and is left as it was found. */
export interface ChunkWriter extends PlainOutput {
  releaseLock?(): void;
}

export function borrowOutput(out: AsyncOutput): ChunkWriter {
  if (typeof (requireNonNull(out, 'out') as WebOutput).getWriter === 'function') return (out as WebOutput).getWriter();
  if (typeof (out as PlainOutput).write !== 'function') {
    throw new TypeError('Expected an output: pass an object with write(bytes), a WritableStream or a Node Writable');
  }
  if (!('writableLength' in out)) return { write: (bytes) => (out as PlainOutput).write(bytes) };
  return {
    write: (bytes) =>
      new Promise<void>((resolve, reject) => out.write(bytes, (error) => (error ? reject(error) : resolve()))),
  };
}
