import { writeFileSync } from 'node:fs';
import zlib from 'node:zlib';
import * as fflate from 'fflate';
import { gunzip, inflate, inflateRaw } from 'jinflate';
import * as pako from 'pako';
import { barChart } from '../bar-chart.js';
import type { Sample } from '../corpus.js';
import { jdkSpeed } from '../jdk.js';
import { geometricMean, returning, timeEach, type Timing } from '../measure.js';
import { RELEASE, released } from '../released.js';
import { compared, COMPARISON, megabytesPerSecond, printTable, times } from '../report.js';
import { draining, openGzip } from '../streams.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the names are inferred
function contenders(data: Buffer) {
  const gzip = zlib.gzipSync(data);
  const wrapped = zlib.deflateSync(data);
  const raw = zlib.deflateRawSync(data);
  const chunkSize = Math.max(data.length + 1, zlib.constants.Z_MIN_CHUNK);
  const release = released();
  return {
    gunzip: returning(data, () => gunzip(gzip)),
    zlib: returning(data, () => zlib.gunzipSync(gzip)),
    zlibOneChunk: returning(data, () => zlib.gunzipSync(gzip, { chunkSize })),
    pako: returning(data, () => pako.ungzip(gzip)),
    fflate: returning(data, () => fflate.gunzipSync(gzip)),
    inflate: returning(data, () => inflate(wrapped)),
    zlibInflate: returning(data, () => zlib.inflateSync(wrapped)),
    inflateRaw: returning(data, () => inflateRaw(raw)),
    zlibInflateRaw: returning(data, () => zlib.inflateRawSync(raw)),
    wideStream: draining(data, 65536, () => openGzip(gzip, 65536)),
    preserve: draining(data, 65536, () => openGzip(gzip, 65536, { tail: 'preserve' })),
    javaStream: draining(data, 8192, () => openGzip(gzip)),
    releasedGunzip: returning(data, () => release.gunzip(gzip)),
    releasedWideStream: draining(data, 65536, () => openGzip(gzip, 65536, {}, release)),
    releasedJavaStream: draining(data, 8192, () => openGzip(gzip, 512, {}, release)),
  };
}

type Name = keyof ReturnType<typeof contenders>;

/** Whole files, in one call and through `GZIPInputStream`. */
export async function throughput(corpus: Sample[], chartFile?: string): Promise<void> {
  const results: Record<Name, Timing>[] = [];
  for (const { data } of corpus) results.push(await timeEach(contenders(data)));
  const speedOn = (file: number, name: Name): number =>
    megabytesPerSecond(corpus[file].data.length, results[file][name].mean);
  const speed = (name: Name): number => geometricMean(corpus.map((_, file) => speedOn(file, name)));
  const timing = (name: Name): Timing => ({
    mean: geometricMean(results.map((result) => result[name].mean)),
    best: geometricMean(results.map((result) => result[name].best)),
  });
  const jdk = jdkSpeed(corpus, 8192);

  const gunzips: Name[] = ['gunzip', 'releasedGunzip', 'zlib', 'zlibOneChunk', 'pako', 'fflate'];
  printTable(
    'Gzip in one call, MB/s',
    ['File', 'jinflate', RELEASE, 'node:zlib', 'node:zlib, best chunkSize', 'pako', 'fflate'],
    corpus.map(({ name }, file) => [name, ...gunzips.map((decoder) => speedOn(file, decoder).toFixed(0))]),
  );

  const row = (work: string, ours: Name, against: string, peer: Name, target?: number): string[] => [
    work,
    speed(ours).toFixed(0),
    against,
    speed(peer).toFixed(0),
    ...compared(timing(ours), timing(peer), target),
  ];
  const wideStream = 'GZIPInputStream, 64 KiB buffer and reads';
  const javaStream = 'GZIPInputStream, default buffer, 8 KiB reads';
  const rows = [
    row('gunzip', 'gunzip', RELEASE, 'releasedGunzip', 0.95),
    row('gunzip', 'gunzip', 'zlib.gunzipSync', 'zlib', 1.13),
    row('gunzip', 'gunzip', 'the same, best chunkSize', 'zlibOneChunk'),
    row('gunzip', 'gunzip', 'pako', 'pako', 2.75),
    row('gunzip', 'gunzip', 'fflate (no CRC)', 'fflate', 2.75),
    row('inflate', 'inflate', 'zlib.inflateSync', 'zlibInflate', 1),
    row('inflateRaw', 'inflateRaw', 'zlib.inflateRawSync', 'zlibInflateRaw', 1),
    row(wideStream, 'wideStream', RELEASE, 'releasedWideStream', 0.95),
    row(wideStream, 'wideStream', 'zlib.gunzipSync', 'zlib', 0.9),
    row("the same, tail: 'preserve'", 'preserve', 'the default tail', 'wideStream', 0.88),
    row(javaStream, 'javaStream', RELEASE, 'releasedJavaStream', 0.95),
    row(javaStream, 'javaStream', 'zlib.gunzipSync', 'zlib', 0.8),
  ];
  if (jdk) {
    const ours = speed('javaStream');
    rows.push([javaStream, ours.toFixed(0), 'the same loop on JDK 25', jdk.toFixed(0), times(ours / jdk), '', '', '']);
  }
  printTable('Throughput', ['Work', 'MB/s', 'Against', 'MB/s', ...COMPARISON], rows);

  if (!chartFile) return;
  const labels: [string, Name][] = [
    ['jinflate gunzip', 'gunzip'],
    ['jinflate GZIPInputStream, 64 KiB', 'wideStream'],
    ['node:zlib (native)', 'zlib'],
    ['node:zlib, best chunkSize (native)', 'zlibOneChunk'],
    ['pako', 'pako'],
    ['fflate (checks no CRC)', 'fflate'],
  ];
  const bars = labels.map(([label, name]) => ({ label, value: speed(name), isOurs: label.startsWith('jinflate') }));
  writeFileSync(chartFile, barChart('Decoding gzip: MB/s of output, geometric mean', bars));
}
