import { writeFileSync } from 'node:fs';
import zlib from 'node:zlib';
import * as fflate from 'fflate';
import { gunzip, inflate, inflateRaw } from 'jinflate';
import * as pako from 'pako';
import { barChart } from '../chart.js';
import type { Sample } from '../corpus.js';
import { jdkSpeed } from '../jdk.js';
import { geometricMean, race, returning } from '../measure.js';
import { atLeast, megabytesPerSecond, printTable, times } from '../report.js';
import { draining, openGzip } from '../streams.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the names are inferred
function contenders(data: Buffer) {
  const gzip = zlib.gzipSync(data);
  const wrapped = zlib.deflateSync(data);
  const raw = zlib.deflateRawSync(data);
  const chunkSize = Math.max(data.length + 1, zlib.constants.Z_MIN_CHUNK);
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
  };
}

type Name = keyof ReturnType<typeof contenders>;

/** Whole files, in one call and through `GZIPInputStream`. */
export async function throughput(corpus: Sample[], chartFile?: string): Promise<void> {
  const results: Record<Name, number>[] = [];
  for (const { data } of corpus) results.push(await race(contenders(data)));
  const speedOn = (file: number, name: Name): number =>
    megabytesPerSecond(corpus[file].data.length, results[file][name]);
  const speed = (name: Name): number => geometricMean(corpus.map((_, file) => speedOn(file, name)));
  const jdk = jdkSpeed(corpus, 8192);

  const gunzips: Name[] = ['gunzip', 'zlib', 'zlibOneChunk', 'pako', 'fflate'];
  printTable(
    'Gzip in one call, MB/s',
    ['File', 'jinflate', 'node:zlib', 'node:zlib, best chunkSize', 'pako', 'fflate'],
    corpus.map(({ name }, file) => [name, ...gunzips.map((decoder) => speedOn(file, decoder).toFixed(0))]),
  );

  const row = (work: string, ours: Name, peer: string, peerSpeed: number, target?: number): string[] => {
    const ratio = speed(ours) / peerSpeed;
    const verdict = target ? atLeast(ratio, target) : [times(ratio), ''];
    return [work, speed(ours).toFixed(0), peer, peerSpeed.toFixed(0), ...verdict];
  };
  const javaStream = 'GZIPInputStream, default buffer, 8 KiB reads';
  printTable(
    'Throughput',
    ['Work', 'MB/s', 'Against', 'MB/s', 'Ratio', 'Target'],
    [
      row('gunzip', 'gunzip', 'zlib.gunzipSync', speed('zlib'), 1),
      row('gunzip', 'gunzip', 'the same, best chunkSize', speed('zlibOneChunk')),
      row('gunzip', 'gunzip', 'pako', speed('pako'), 2),
      row('gunzip', 'gunzip', 'fflate (no CRC)', speed('fflate'), 2),
      row('inflate', 'inflate', 'zlib.inflateSync', speed('zlibInflate'), 1),
      row('inflateRaw', 'inflateRaw', 'zlib.inflateRawSync', speed('zlibInflateRaw'), 1),
      row('GZIPInputStream, 64 KiB buffer and reads', 'wideStream', 'zlib.gunzipSync', speed('zlib'), 0.9),
      row("the same, tail: 'preserve'", 'preserve', 'the default tail', speed('wideStream'), 0.88),
      row(javaStream, 'javaStream', 'zlib.gunzipSync', speed('zlib'), 0.8),
      ...(jdk ? [row(javaStream, 'javaStream', 'the same loop on JDK 25', jdk)] : []),
    ],
  );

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
