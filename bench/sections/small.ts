import zlib from 'node:zlib';
import * as fflate from 'fflate';
import { gunzip } from 'jinflate';
import * as pako from 'pako';
import { blend, type Sample, slices } from '../corpus.js';
import { jdkSpeed } from '../jdk.js';
import { assertSame, type Contender, timeEach } from '../measure.js';
import { type Package, RELEASE, released } from '../released.js';
import { atLeast, compared, COMPARISON, megabytesPerSecond, printTable } from '../report.js';
import { openGzip } from '../streams.js';

/** Enough different streams that the processor cannot learn their branches. */
const STREAM_COUNT = 1000;

/** Many small streams. */
export async function small(corpus: Sample[]): Promise<void> {
  const release = released();
  const rows = [];
  for (const size of [256, 1024, 4096]) {
    const originals = slices(corpus, size, STREAM_COUNT);
    const streams = originals.map((data) => zlib.gzipSync(data));
    const each = (decode: (gzip: Buffer) => Uint8Array): Contender => ({
      run: () => streams.forEach((gzip) => decode(gzip)),
      check: () => streams.forEach((gzip, i) => assertSame(decode(gzip), originals[i])),
    });
    const timings = await timeEach({
      zlib: each((gzip) => zlib.gunzipSync(gzip)),
      pako: each((gzip) => pako.ungzip(gzip)),
      fflate: each((gzip) => fflate.gunzipSync(gzip)),
      gunzip: each((gzip) => gunzip(gzip)),
      stream: each((gzip) => openGzip(gzip).readAllBytes()),
      releasedGunzip: each((gzip) => release.gunzip(gzip)),
      releasedStream: each((gzip) => openGzip(gzip, 512, {}, release).readAllBytes()),
    });
    for (const [work, ours, before, zlibTarget] of [
      ['gunzip', timings.gunzip, timings.releasedGunzip, 1],
      ['GZIPInputStream.readAllBytes', timings.stream, timings.releasedStream, 0.5],
    ] as const) {
      const microseconds = ((ours.mean / STREAM_COUNT) * 1e6).toFixed(1);
      rows.push(
        [`${size} B`, work, microseconds, RELEASE, ...compared(ours, before, 0.95)],
        ['', '', '', 'node:zlib', ...compared(ours, timings.zlib, zlibTarget)],
        ['', '', '', 'pako', ...compared(ours, timings.pako)],
        ['', '', '', 'fflate', ...compared(ours, timings.fflate)],
      );
    }
  }
  printTable('Small streams', ['Size', 'Work', 'µs', 'Against', ...COMPARISON], rows);
}

/** `read()`, a byte at a time. */
export async function singleBytes(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 600_000);
  const gzip = zlib.gzipSync(data);
  const copy = new Uint8Array(data.length);
  const reading = (library?: Package): Contender => {
    const run = (): void => {
      const stream = openGzip(gzip, 512, {}, library);
      for (let i = 0, byte; (byte = stream.read()) !== -1; i++) copy[i] = byte;
    };
    return { run, check: () => (copy.fill(0), run(), assertSame(copy, data)) };
  };
  const { ours, before } = await timeEach({ ours: reading(), before: reading(released()) });
  const speed = megabytesPerSecond(data.length, ours.mean);
  const rows = [[speed.toFixed(1), RELEASE, ...compared(ours, before, 0.95)]];
  const jdk = jdkSpeed([{ name: 'blend', data }], 1);
  if (jdk) rows.push(['', `JDK 25, ${jdk.toFixed(1)} MB/s at best`, '', '', ...atLeast(speed / jdk, 1)]);
  printTable('read(), one byte at a time', ['MB/s', 'Against', ...COMPARISON], rows);
}
