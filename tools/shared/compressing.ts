// Compresses through each of the library's APIs, with any cuts, and has node:zlib judge the result.
import { ok } from 'node:assert';
import zlib from 'node:zlib';
import {
  ByteArrayOutputStream,
  ByteBuffer,
  type CompressOptions,
  Compressor,
  deflate,
  deflateRaw,
  Deflater,
  DeflaterInputStream,
  DeflaterOutputStream,
  type Format,
  gzip,
  GZIPOutputStream,
  optimal,
} from 'jinflate';
import { CutSource, type Cutting, randomCutting } from './decoding.js';
import type { Random } from './random.js';

/** A stretch of input, and what follows it. */
export interface Part {
  data: Uint8Array;
  flush: number;
  /** The level and the strategy from here on. */
  change?: [level: number, strategy: number];
}

/** All that may decide the bytes. */
export interface Job {
  format: Format;
  level: number;
  strategy: number;
  dictionary?: Uint8Array;
  parts: Part[];
}

const { NO_FLUSH, SYNC_FLUSH, FULL_FLUSH } = Deflater;
const COMPRESS = { gzip, deflate, 'deflate-raw': deflateRaw };
const DECOMPRESS = { gzip: zlib.gunzipSync, deflate: zlib.inflateSync, 'deflate-raw': zlib.inflateRawSync };
const CUT_SHORT = { finishFlush: zlib.constants.Z_SYNC_FLUSH };
const GZIP_HEADER_LENGTH = 10;
const GZIP_TRAILER_LENGTH = 8;
const INPUT_AFTER_CHANGE = 20;
const SEGMENT_SIZE = 131_070;
/** The bytes that a segment may take at `optimal()` beyond those at level 9. */
const MAX_EXCESS = 4;

export function inputOf(parts: Part[]): Buffer {
  return Buffer.concat(parts.map(({ data }) => data));
}

function randomSettings(random: Random): [level: number, strategy: number] {
  return [random.between(-1, 9), random.oneIn(4) ? random.between(1, 2) : 0];
}

export function randomJob(random: Random, data: Uint8Array): Job {
  const format = random.pick(['gzip', 'deflate', 'deflate-raw'] as const);
  const [level, strategy] = randomSettings(random);
  const parts: Part[] = [];
  let start = 0;
  const messageCount = random.oneIn(8) ? random.below(8) : 0;
  while (parts.length < messageCount || random.oneIn(2)) {
    const maxLength = Math.min(data.length - start, messageCount > 0 ? 3000 : Infinity);
    const end = start + (random.oneIn(8) ? 0 : random.below(maxLength + 1));
    const change = random.oneIn(4) ? randomSettings(random) : undefined;
    parts.push({ data: data.subarray(start, end), flush: random.pick([NO_FLUSH, SYNC_FLUSH, FULL_FLUSH]), change });
    start = end;
  }
  parts.push({ data: data.subarray(start), flush: NO_FLUSH });
  const hasDictionary = format !== 'gzip' && random.oneIn(3);
  const dictionary = hasDictionary ? data.subarray(random.below(data.length)) : undefined;
  return { format, level, strategy, dictionary, parts };
}

export function* piecesOf(data: Uint8Array, cutting: Cutting): Generator<Uint8Array> {
  for (let start = 0; start < data.length;) yield data.subarray(start, (start += cutting()));
}

function prepare(deflater: Deflater, { level, strategy, dictionary }: Job): Deflater {
  deflater.setLevel(level);
  deflater.setStrategy(strategy);
  if (dictionary) deflater.setDictionary(dictionary);
  return deflater;
}

/** Leaves bytes in the workspace that would match the job's, if they were ever taken for its history. */
function interrupter(random: Random, job: Job): () => void {
  let left = random.pick([0, 1, 20]);
  return () => {
    if (left === 0 || !random.oneIn(2)) return;
    left--;
    const { data } = random.pick(job.parts);
    deflateRaw(data.subarray(random.below(data.length)).subarray(0, 20_000), { level: random.between(1, 4) });
  };
}

/** `flushEnds` has the length of the output after each part. It writes a gzip job's DEFLATE data alone. */
function byDeflater(job: Job, random: Random): { output: Buffer; flushEnds: number[] } {
  const deflater = prepare(new Deflater(random.below(10), job.format !== 'deflate'), job);
  const [inputCutting, outputCutting] = [randomCutting(random), randomCutting(random)];
  const interrupt = interrupter(random, job);
  const usesBuffers = random.oneIn(4);
  const out = new ByteArrayOutputStream();
  const array = new Uint8Array(4096);
  const drain = (flush: number): void => {
    for (let isFull = true; isFull;) {
      const length = Math.min(outputCutting(), array.length);
      const count = usesBuffers
        ? deflater.deflate(ByteBuffer.wrap(array, 0, length), flush)
        : deflater.deflate(array, 0, length, flush);
      out.write(array, 0, count);
      isFull = count === length;
      interrupt();
    }
    ok(deflater.needsInput(), 'A short count left input behind');
  };
  // As in Java, an empty first call gives the header only if `prepare` changed nothing. The second gives it for sure.
  if (job.parts[0].data.length === 0) drain(NO_FLUSH);
  const flushEnds = job.parts.map(({ data, flush, change }, i) => {
    // A change flushes the input that the next call finds, so that cut is part of the job.
    const flushed = job.parts[i - 1]?.change ? [data.subarray(0, INPUT_AFTER_CHANGE)] : [];
    for (const piece of [...flushed, ...piecesOf(data.subarray(flushed[0]?.length), inputCutting)]) {
      deflater.setInput(usesBuffers ? ByteBuffer.wrap(piece) : piece);
      drain(NO_FLUSH);
    }
    drain(flush);
    if (change) {
      deflater.setLevel(change[0]);
      deflater.setStrategy(change[1]);
    }
    return out.size();
  });
  deflater.finish();
  drain(NO_FLUSH);
  ok(deflater.finished() && deflater.getBytesWritten() === out.size(), 'The deflater ended in a wrong state');
  return { output: Buffer.from(out.toByteArray()), flushEnds };
}

class TunableGzipStream extends GZIPOutputStream {
  get deflater(): Deflater {
    return this.def;
  }
}

function byOutputStream(job: Job, random: Random): Uint8Array {
  const out = new ByteArrayOutputStream();
  const size = random.size(2000);
  const gzipStream = job.format === 'gzip' ? new TunableGzipStream(out, size, true) : undefined;
  const deflater = prepare(gzipStream?.deflater ?? new Deflater(0, job.format !== 'deflate'), job);
  const stream = gzipStream ?? new DeflaterOutputStream(out, deflater, size, true);
  const cutting = randomCutting(random);
  const interrupt = interrupter(random, job);
  for (const { data, flush } of job.parts) {
    for (const piece of piecesOf(data, cutting)) {
      stream.write(piece.length === 1 ? piece[0] : piece);
      interrupt();
    }
    if (flush === SYNC_FLUSH) stream.flush();
  }
  stream.close();
  return out.toByteArray();
}

/** `overrides` stand in for the job's own options. */
function byCompressor(job: Job, random: Random, overrides?: CompressOptions): { output: Buffer; flushEnds: number[] } {
  const { format, level, strategy, dictionary } = job;
  const interrupt = interrupter(random, job);
  const out = new ByteArrayOutputStream();
  const onData = (chunk: Uint8Array): void => {
    interrupt();
    out.write(chunk);
  };
  const compressor = new Compressor(format, onData, { level, strategy, dictionary, ...overrides });
  const cutting = randomCutting(random);
  const flushEnds = job.parts.map(({ data, flush }) => {
    for (const piece of piecesOf(data, cutting)) compressor.push(piece);
    if (flush === SYNC_FLUSH) compressor.flush();
    return out.size();
  });
  compressor.end();
  return { output: Buffer.from(out.toByteArray()), flushEnds };
}

function byInputStream(job: Job, random: Random): Uint8Array {
  const source = new CutSource(inputOf(job.parts), randomCutting(random));
  const deflater = prepare(new Deflater(0, job.format !== 'deflate'), job);
  return new DeflaterInputStream(source, deflater, random.size(2000)).readAllBytes();
}

export function assertSameBytes(what: string, actual: Uint8Array, expected: Uint8Array): void {
  ok(Buffer.compare(actual, expected) === 0, `${what}: other bytes (${actual.length} for ${expected.length})`);
}

/** Has node:zlib decode the whole, all before each flush, and all after each full flush. */
function judge({ format, dictionary, parts }: Job, output: Buffer, flushEnds: number[]): void {
  const decode = DECOMPRESS[format === 'deflate' ? format : 'deflate-raw'];
  const options = dictionary?.length ? { dictionary } : {};
  const whole = decode(output, { ...options, info: true }) as unknown as { buffer: Buffer; engine: zlib.Inflate };
  assertSameBytes('node:zlib', whole.buffer, inputOf(parts));
  ok(whole.engine.bytesWritten === output.length, 'Bytes follow the stream');
  parts.forEach(({ flush }, i) => {
    if (flush === NO_FLUSH) return;
    const [before, after] = [output.subarray(0, flushEnds[i]), output.subarray(flushEnds[i])];
    assertSameBytes('The marker', before.subarray(-4), Buffer.of(0, 0, 0xff, 0xff));
    assertSameBytes('Before a flush', decode(before, { ...options, ...CUT_SHORT }), inputOf(parts.slice(0, i + 1)));
    if (flush !== FULL_FLUSH) return;
    assertSameBytes('After a full flush', zlib.inflateRawSync(after), inputOf(parts.slice(i + 1)));
  });
}

/** Does a job by `Deflater`, and in `wayCount` other ways. Throws unless all give the same bytes, and those are right. */
export function checkJob(job: Job, random: Random, wayCount = Infinity): void {
  const { format, level, strategy, dictionary, parts } = job;
  const { output, flushEnds } = byDeflater(job, random);
  judge(job, output, flushEnds);
  const compare = (what: string, bytes: Uint8Array): void => {
    if (format === 'gzip') {
      assertSameBytes(`${what}, by node:zlib`, DECOMPRESS.gzip(bytes), inputOf(parts));
      bytes = bytes.subarray(GZIP_HEADER_LENGTH, -GZIP_TRAILER_LENGTH);
    }
    assertSameBytes(what, bytes, output);
  };

  const has = (wanted: number): boolean => parts.some(({ flush }) => flush === wanted);
  const ways = [() => assertSameBytes('Deflater, cut otherwise', byDeflater(job, random).output, output)];
  if (!has(FULL_FLUSH) && !parts.some(({ change }) => change)) {
    ways.push(
      () => compare('The output stream', byOutputStream(job, random)),
      () => compare('Compressor', byCompressor(job, random).output),
    );
    if (!has(SYNC_FLUSH)) {
      ways.push(
        () => compare('One call', COMPRESS[format](inputOf(parts), { level, strategy, dictionary })),
        () => assertSameBytes('The input stream', byInputStream(job, random), output),
      );
    }
  }
  for (const way of random.sample(ways, Math.min(wayCount, ways.length))) way();
}

/**
 * Does a job at `optimal()`, which no Java class takes, with its flushes as sync flushes and any window. Throws unless the
 * bytes are right, the same however they are made, and at most a few more for each segment than at level 9.
 */
export function checkOptimalJob(given: Job, random: Random): void {
  const parts = given.parts.map(({ data, flush }) => ({ data, flush: flush === NO_FLUSH ? flush : SYNC_FLUSH }));
  const format = given.format === 'deflate' ? 'deflate' : 'deflate-raw';
  const job: Job = { ...given, format, level: 9, strategy: Deflater.DEFAULT_STRATEGY, parts };
  const { dictionary } = job;
  const input = inputOf(parts);
  const windowBits = random.oneIn(3) ? random.between(9, 14) : 15;
  const options = { level: optimal(random.oneIn(20) ? 17 : random.between(1, 5)), windowBits, dictionary };
  const { output, flushEnds } = byCompressor(job, random, options);
  judge(job, output, flushEnds);
  // zlib holds a match to the window only where it reaches out of the chunk.
  const narrow = { windowBits, chunkSize: zlib.constants.Z_MIN_CHUNK, ...(dictionary?.length ? { dictionary } : {}) };
  if (windowBits < 15) assertSameBytes('In its window', DECOMPRESS[format](output, narrow), input);

  if (parts.some(({ flush }) => flush === SYNC_FLUSH)) {
    assertSameBytes('Compressor, cut otherwise', byCompressor(job, random, options).output, output);
  } else assertSameBytes('One call', COMPRESS[format](input, options), output);
  const excess = output.length - byCompressor(job, random, { windowBits }).output.length;
  const segments = parts.length + Math.floor(input.length / SEGMENT_SIZE);
  ok(excess <= MAX_EXCESS * segments, `${excess} bytes more than at level 9`);
}
