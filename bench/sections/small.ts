import zlib from 'node:zlib';
import * as fflate from 'fflate';
import { gunzip } from 'jinflate';
import * as pako from 'pako';
import { blend, type Sample, slices } from '../corpus.js';
import { jdkSpeed } from '../jdk.js';
import { assertSame, type Contender, race } from '../measure.js';
import { RELEASE, released } from '../released.js';
import { atLeast, megabytesPerSecond, printTable, times } from '../report.js';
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
    const seconds = await race({
      zlib: each((gzip) => zlib.gunzipSync(gzip)),
      pako: each((gzip) => pako.ungzip(gzip)),
      fflate: each((gzip) => fflate.gunzipSync(gzip)),
      gunzip: each((gzip) => gunzip(gzip)),
      stream: each((gzip) => openGzip(gzip).readAllBytes()),
      releasedGunzip: each((gzip) => release.gunzip(gzip)),
      releasedStream: each((gzip) => openGzip(gzip, 512, {}, release).readAllBytes()),
    });
    for (const [work, ours, before, zlibTarget] of [
      ['gunzip', seconds.gunzip, seconds.releasedGunzip, 1],
      ['GZIPInputStream.readAllBytes', seconds.stream, seconds.releasedStream, 0.5],
    ] as const) {
      rows.push([
        `${size} B`,
        work,
        ((ours / STREAM_COUNT) * 1e6).toFixed(1),
        ...atLeast(before / ours, 1.12),
        ...atLeast(seconds.zlib / ours, zlibTarget),
        times(seconds.pako / ours),
        times(seconds.fflate / ours),
      ]);
    }
  }
  printTable(
    'Small streams, and how many times as fast as each peer',
    ['Size', 'Work', 'µs', RELEASE, 'Target', 'node:zlib', 'Target', 'pako', 'fflate'],
    rows,
  );
}

/** `read()`, a byte at a time. */
export async function singleBytes(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 600_000);
  const gzip = zlib.gzipSync(data);
  const copy = new Uint8Array(data.length);
  const run = (): void => {
    const stream = openGzip(gzip);
    for (let i = 0, byte; (byte = stream.read()) !== -1; i++) copy[i] = byte;
  };
  const { ours } = await race({ ours: { run, check: () => (run(), assertSame(copy, data)) } });
  const speed = megabytesPerSecond(data.length, ours);
  const jdk = jdkSpeed([{ name: 'blend', data }], 1);
  printTable(
    'read(), one byte at a time',
    ['MB/s', 'JDK 25, MB/s', 'Ratio', 'Target'],
    [[speed.toFixed(1), ...(jdk ? [jdk.toFixed(1), ...atLeast(speed / jdk, 1)] : ['', '', ''])]],
  );
}
