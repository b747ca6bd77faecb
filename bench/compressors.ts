import zlib from 'node:zlib';
import * as fflate from 'fflate';
import { ByteArrayOutputStream, gzip, GZIPOutputStream, OutputStream } from 'jinflate';
import * as pako from 'pako';
import { assertSame, type Contender } from './measure.js';

export const WRITE_SIZE = 8192;

export const COMPRESSORS = {
  jinflate: (data: Uint8Array, level: number): Uint8Array => gzip(data, { level }),
  'node:zlib': (data: Uint8Array, level: number): Uint8Array => zlib.gzipSync(data, { level }),
  pako: (data: Uint8Array, level: number): Uint8Array => pako.gzip(data, { level: level as 1 }),
  fflate: (data: Uint8Array, level: number): Uint8Array => fflate.gzipSync(data, { level: level as 1 }),
};
export type Library = keyof typeof COMPRESSORS;
export const LIBRARIES = Object.keys(COMPRESSORS) as Library[];

/** A contender whose job is to compress each of `inputs` in one call. */
export function compressing(library: Library, level: number, ...inputs: Uint8Array[]): Contender {
  const compress = COMPRESSORS[library];
  return {
    run: () => inputs.forEach((data) => compress(data, level)),
    check: () => inputs.forEach((data) => assertSame(zlib.gunzipSync(compress(data, level)), data)),
  };
}

/** The same job for every library. */
export function allCompressing(level: number, ...inputs: Uint8Array[]): Record<Library, Contender> {
  const entries = LIBRARIES.map((library) => [library, compressing(library, level, ...inputs)]);
  return Object.fromEntries(entries) as Record<Library, Contender>;
}

/** A contender whose job is to write `data` to `count` streams, going to the next one every `turnLength` bytes. */
export function writing(data: Uint8Array, count = 1, turnLength = data.length): Contender {
  const writeTo = (outs: OutputStream[]): void => {
    const streams = outs.map((out) => new GZIPOutputStream(out));
    for (let turn = 0; turn < data.length; turn += turnLength) {
      const end = Math.min(turn + turnLength, data.length);
      for (const stream of streams) {
        for (let off = turn; off < end; off += WRITE_SIZE) stream.write(data, off, Math.min(WRITE_SIZE, end - off));
      }
    }
    for (const stream of streams) stream.close();
  };
  return {
    run: () => writeTo(Array.from({ length: count }, OutputStream.nullOutputStream)),
    check() {
      const outs = Array.from({ length: count }, () => new ByteArrayOutputStream());
      writeTo(outs);
      for (const out of outs) assertSame(zlib.gunzipSync(out.toByteArray()), data);
    },
  };
}
