import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import zlib from 'node:zlib';
import * as jinflate from 'jinflate';
import {
  AsyncGZIPInputStream,
  AsyncInflaterInputStream,
  Decompressor,
  InflateStream,
  ThreadedTransfer,
} from 'jinflate';
import * as jinflateNode from 'jinflate/node';
import * as pako from 'pako';
import { blend, type Sample } from '../corpus.js';
import { split } from '../gzip-parts.js';
import { assertSame, type Contender, race, timeEach } from '../measure.js';
import { type Package, RELEASE, released } from '../released.js';
import { atLeast, atMost, compared, COMPARISON, megabytesPerSecond, printTable } from '../report.js';
import { webStream } from '../streams.js';

/** A contender whose job is to take all of a stream's chunks. */
function consuming(expected: Buffer, open: () => unknown, unpack = (output: Buffer): Uint8Array => output): Contender {
  const consume = async (kept?: Uint8Array[]): Promise<void> => {
    for await (const chunk of open() as AsyncIterable<Uint8Array>) kept?.push(chunk);
  };
  return {
    run: () => consume(),
    async check() {
      const chunks: Uint8Array[] = [];
      await consume(chunks);
      assertSame(unpack(Buffer.concat(chunks)), expected);
    },
  };
}

/** Each asynchronous stream, against the one that it stands in for. */
export async function asynchronous(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 4_000_000);
  const rows = [];
  for (const chunkSize of [65536, 1024]) {
    const gzip = split(zlib.gzipSync(data), chunkSize);
    const wrapped = split(zlib.deflateSync(data), chunkSize);
    const seconds = await race({
      InflateStream: consuming(data, () => webStream(gzip).pipeThrough(new InflateStream('gzip'))),
      AsyncGZIPInputStream: consuming(data, () => new AsyncGZIPInputStream(webStream(gzip))),
      AsyncInflaterInputStream: consuming(data, () => new AsyncInflaterInputStream(webStream(wrapped))),
      createGunzip: consuming(data, () => Readable.from(gzip).pipe(jinflateNode.createGunzip())),
      "DecompressionStream('gzip')": consuming(data, () =>
        webStream(gzip).pipeThrough(new DecompressionStream('gzip')),
      ),
      "DecompressionStream('deflate')": consuming(data, () =>
        webStream(wrapped).pipeThrough(new DecompressionStream('deflate')),
      ),
      'zlib.createGunzip': consuming(data, () => Readable.from(gzip).pipe(zlib.createGunzip())),
    });
    for (const [ours, peer] of [
      ['InflateStream', "DecompressionStream('gzip')"],
      ['AsyncGZIPInputStream', "DecompressionStream('gzip')"],
      ['AsyncInflaterInputStream', "DecompressionStream('deflate')"],
      ['createGunzip', 'zlib.createGunzip'],
    ] as const) {
      const speed = megabytesPerSecond(data.length, seconds[ours]).toFixed(0);
      rows.push([ours, `${chunkSize / 1024} KiB`, speed, peer, ...atLeast(seconds[peer] / seconds[ours], 1)]);
    }
  }
  printTable('Asynchronous streams', ['Stream', 'Input chunks', 'MB/s', 'Against', 'Ratio', 'Target'], rows);
}

/** What sharing the thread costs: each asynchronous stream, against the release's. */
export async function asynchronousSinceRelease(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 2_000_000);
  const unzip = (zip: Buffer): Uint8Array => [...jinflate.readZip(zip)][0][1];
  const rows = [];
  for (const chunkSize of [65536, 1024]) {
    const [plain, gzip] = [data, zlib.gzipSync(data)].map((bytes) => split(bytes, chunkSize));
    const streamsOf = (library: Package, node: typeof jinflateNode): Record<string, Contender> => ({
      InflateStream: consuming(data, () => webStream(gzip).pipeThrough(new library.InflateStream('gzip'))),
      AsyncGZIPInputStream: consuming(data, () => new library.AsyncGZIPInputStream(webStream(gzip))),
      createGunzip: consuming(data, () => Readable.from(gzip).pipe(node.createGunzip())),
      DeflateStream: consuming(
        data,
        () => webStream(plain).pipeThrough(new library.DeflateStream('gzip')),
        zlib.gunzipSync,
      ),
      createGzip: consuming(data, () => Readable.from(plain).pipe(node.createGzip()), zlib.gunzipSync),
      writeZipStream: consuming(data, () => library.writeZipStream([['data', webStream(plain)]]), unzip),
    });
    const before = streamsOf(released(), released('jinflate/node'));
    for (const [name, ours] of Object.entries(streamsOf(jinflate, jinflateNode))) {
      const timings = await timeEach({ ours, released: before[name] });
      const speed = megabytesPerSecond(data.length, timings.ours.mean).toFixed(0);
      rows.push([name, `${chunkSize / 1024} KiB`, speed, ...compared(timings.ours, timings.released, 0.95)]);
    }
  }
  printTable(`Asynchronous streams against ${RELEASE}`, ['Stream', 'Input chunks', 'MB/s', ...COMPARISON], rows);
}

/** `Decompressor` against pako's `Inflate`. */
export async function pushing(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 4_000_000);
  const chunks = split(zlib.gzipSync(data), 16384);
  const contender = (decode: (onData: (bytes: Uint8Array) => void) => void): Contender => ({
    run: () => decode(() => {}),
    check() {
      const pieces: Uint8Array[] = [];
      decode((bytes) => pieces.push(bytes));
      assertSame(Buffer.concat(pieces), data);
    },
  });
  const seconds = await race({
    ours: contender((onData) => {
      const decompressor = new Decompressor('gzip', onData);
      for (const chunk of chunks) decompressor.push(chunk);
      decompressor.end();
    }),
    pako: contender((onData) => {
      const inflate = Object.assign(new pako.Inflate(), { onData });
      for (const chunk of chunks) inflate.push(chunk, chunk === chunks.at(-1));
    }),
  });
  printTable(
    'Decompressor, with chunks of 16 KiB',
    ['MB/s', "Against pako's Inflate", 'Target'],
    [[megabytesPerSecond(data.length, seconds.ours).toFixed(0), ...atLeast(seconds.pako / seconds.ours, 2.5)]],
  );
}

/** `ThreadedTransfer` to outputs that each take 2 ms for a write. */
export async function mirroring(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 4_000_000);
  const mirror = (outputCount: number): Contender => {
    const run = async (onWrite?: (output: number, bytes: Uint8Array) => void): Promise<void> => {
      const transfer = new ThreadedTransfer('bench');
      for (let output = 0; output < outputCount; output++) {
        transfer.addOutput({ write: (bytes: Uint8Array) => (onWrite?.(output, bytes), setTimeout(2)) });
      }
      for (const piece of split(data, 65536)) await transfer.write(piece);
      await transfer.close();
    };
    return {
      run: () => run(),
      async check() {
        const received = Array.from({ length: outputCount }, (): Buffer[] => []);
        await run((output, bytes) => received[output].push(Buffer.from(bytes)));
        for (const pieces of received) assertSame(Buffer.concat(pieces), data);
      },
    };
  };
  const { one, four } = await race({ one: mirror(1), four: mirror(4) });
  printTable(
    'ThreadedTransfer',
    ['One slow output, ms', 'Four, ms', 'Ratio', 'Target'],
    [[(one * 1000).toFixed(0), (four * 1000).toFixed(0), ...atMost(four / one, 1.3, '×')]],
  );
}
