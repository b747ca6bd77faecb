import * as jinflate from 'jinflate';
import type { GZIPInputStream, GZIPInputStreamOptions, InputStream } from 'jinflate';
import { assertSame, type Contender } from './measure.js';

export function openGzip(
  gzip: Uint8Array,
  size?: number,
  options?: GZIPInputStreamOptions,
  library = jinflate,
): GZIPInputStream {
  return new library.GZIPInputStream(new library.ByteArrayInputStream(gzip), size, options);
}

/** Reads to the end as Java code does, and returns the count. */
export function drain(stream: InputStream, buffer: Uint8Array | Int8Array, onRead?: (count: number) => void): number {
  let total = 0;
  for (let count; (count = stream.read(buffer, 0, buffer.length)) !== -1; total += count) onRead?.(count);
  return total;
}

/** A contender whose job is to read a stream through one buffer. */
export function draining(expected: Uint8Array, readSize: number, open: () => InputStream): Contender {
  const buffer = new Uint8Array(readSize);
  return {
    run: () => drain(open(), buffer),
    check() {
      const pieces: Uint8Array[] = [];
      drain(open(), buffer, (count) => pieces.push(buffer.slice(0, count)));
      assertSame(Buffer.concat(pieces), expected);
    },
  };
}

export function webStream(chunks: Buffer[]): ReadableStream {
  let next = 0;
  return new ReadableStream({
    pull: (controller) => (next < chunks.length ? controller.enqueue(chunks[next++]) : controller.close()),
  });
}
