// Usage: node --expose-gc memory current|released JOB FILE
// Does one job, and prints what it took. Peaks need a process each.
import { readFileSync } from 'node:fs';
import zlib from 'node:zlib';
import * as current from 'jinflate';
import { flushedBlocks, GZIP_HEADER, gzipTrailer, LAST_BLOCK } from '../gzip-parts.js';
import { liveBytes } from '../live-bytes.js';
import { peakResident } from '../processes.js';
import { type Package, released } from '../released.js';
import { drain, openGzip } from '../streams.js';

const [version, job, file] = process.argv.slice(2);
const jinflate: Package = version === 'released' ? released() : current;
const data = readFileSync(file);

/** Streams `data` over and over as one member of 5 GiB. Returns the peak, and the heap's growth after the first GiB. */
function streamHugeMember(): number[] {
  const size = 5 * 2 ** 30;
  const repeats = size / data.length;
  let crc = 0;
  for (let i = 0; i < repeats; i++) crc = zlib.crc32(data, crc);
  const parts = [GZIP_HEADER, ...Array(repeats).fill(flushedBlocks(data)), LAST_BLOCK, gzipTrailer(crc, size)];
  const source = new jinflate.SequenceInputStream(parts.map((part) => new jinflate.ByteArrayInputStream(part)));
  const stream = new jinflate.GZIPInputStream(source, 65536);
  stream.skipNBytes(2 ** 30);
  const early = liveBytes();
  drain(stream, new Uint8Array(65536));
  const compressedSize = parts.reduce((sum, part) => sum + part.length, 0);
  if (stream.getTotalOut() !== size || stream.getBytesConsumed() !== compressedSize) throw new Error('Wrong counts');
  return [peakResident(), liveBytes() - early];
}

/** The bytes that a half-read stream holds, besides its input buffer. */
function holdStreams(): number[] {
  const before = liveBytes();
  const streams = Array.from({ length: 1000 }, () => openGzip(data, 512, {}, jinflate));
  for (const stream of streams) stream.skipNBytes(100_000);
  return [(liveBytes() - before) / streams.length - 512];
}

/** The bytes that a `Decompressor` holds halfway through its input. */
function holdDecompressors(): number[] {
  const before = liveBytes();
  const decompressors = Array.from({ length: 1000 }, () => new jinflate.Decompressor('gzip', () => {}));
  for (const decompressor of decompressors) decompressor.push(data.subarray(0, data.length >> 1));
  return [(liveBytes() - before) / decompressors.length];
}

/** How far a call raises the peak, and its milliseconds. */
function oneCall(decode: () => unknown): number[] {
  const before = process.memoryUsage.rss();
  const start = performance.now();
  decode();
  return [peakResident() - before, performance.now() - start];
}

function refuseBomb(): void {
  try {
    jinflate.gunzip(data, { maxOutputBytes: 10_000_000 });
  } catch (error) {
    if (error instanceof jinflate.OutputLimitException) return;
  }
  throw new Error('The bomb was not refused');
}

const jobs: Record<string, () => number[]> = {
  huge: streamHugeMember,
  live: holdStreams,
  pushed: holdDecompressors,
  decompress: () => oneCall(() => jinflate.decompress(data)),
  bomb: () => oneCall(refuseBomb),
};
console.log(jobs[job]().join(' '));
