import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import * as current from 'jinflate';
import * as currentNode from 'jinflate/node';
import { writing } from './compressors.js';
import { type Sample, slices } from './corpus.js';
import { type Package, released } from './released.js';
import { drain, openGzip, webStream } from './streams.js';

function signed(bytes: Uint8Array): Int8Array {
  return new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

function useDamaged(jinflate: Package, gzip: Uint8Array): void {
  for (let i = 1; i <= 40; i++) {
    const damaged = Uint8Array.from(i % 5 ? gzip : gzip.subarray(0, gzip.length - i));
    damaged[(i * i) % damaged.length] ^= 1 << (i % 8);
    for (const decode of [() => jinflate.gunzip(damaged), () => openGzip(damaged, 512, {}, jinflate).readAllBytes()]) {
      try {
        decode();
      } catch (error) {
        if (!(error instanceof jinflate.IOException)) throw error;
      }
    }
  }
}

async function usePackage(jinflate: Package, { createGunzip }: typeof currentNode, corpus: Sample[]): Promise<void> {
  for (const data of slices(corpus, 100_000, corpus.length)) {
    const gzip = zlib.gzipSync(data);
    const dictionary = data.subarray(0, 1000);
    for (const input of [gzip, new Uint8Array(gzip), signed(gzip)]) jinflate.gunzip(input);
    jinflate.inflate(zlib.deflateSync(data, { dictionary }), { dictionary, trailingData: 'strict' });
    jinflate.inflateRaw(zlib.deflateRawSync(data, { level: 0 }), { into: new Int8Array(data.length) });
    jinflate.decompress(gzip.subarray(0, -20), { allowTruncated: true });
    for (const tail of ['undefined', 'preserve', 'poison'] as const) {
      drain(openGzip(gzip, 700, { tail, maxOutputBytes: data.length }, jinflate), new Int8Array(3000));
      const source = new jinflate.ByteArrayInputStream(signed(zlib.deflateSync(data)));
      drain(new jinflate.InflaterInputStream(source, { tail }), Buffer.alloc(100));
    }
    const nested = new jinflate.GZIPInputStream(openGzip(zlib.gzipSync(gzip), 512, {}, jinflate));
    while (nested.read() !== -1);
    useDamaged(jinflate, gzip);
    await new jinflate.AsyncGZIPInputStream(Readable.from([gzip])).readAllBytes();
    await Readable.from([gzip]).pipe(createGunzip()).toArray();
    await webStream([gzip]).pipeThrough(new jinflate.InflateStream('gzip')).pipeTo(new WritableStream());
  }
}

/**
 * Uses every decoding call, mode and array type, and damaged data, in the working tree and in the release alike: V8 gives
 * up its best guesses in such a process.
 */
export async function useDecoders(corpus: Sample[]): Promise<void> {
  await usePackage(current, currentNode, corpus);
  await usePackage(released(), released('jinflate/node'), corpus);
}

/** Uses every level, strategy and flush, a dictionary, and signed arrays, for the same reason. */
export function useCompressors(corpus: Sample[]): void {
  for (const data of slices(corpus, 140_000, corpus.length)) {
    for (const level of [0, 1, 2, 6, 9]) current.gzip(data, { level });
    for (const strategy of [1, 2]) current.deflateRaw(data, { strategy, dictionary: data.subarray(0, 1000) });
    const deflater = new current.Deflater();
    for (const flush of [current.Deflater.SYNC_FLUSH, current.Deflater.FULL_FLUSH]) {
      deflater.setInput(new Int8Array(data.subarray(0, 3000)));
      deflater.deflate(new Int8Array(5000), 0, 5000, flush);
    }
    writing(data, 2, 8192).check();
  }
}

/** Once any `ArrayBuffer` has been transferred, as `fetch` and `Blob` do, Node 20 checks for that on every access to every array. */
export function detachABuffer(): void {
  const transferred = new ArrayBuffer(8);
  structuredClone(transferred, { transfer: [transferred] });
}
