import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import * as plain from '../../../src/index.js';
import { withCall } from '../../../src/parallel/call.js';
import { bgzfSize } from '../../../src/parallel/decode/bgzf-size.js';
import { decodeInPieces } from '../../../src/parallel/decode/functions.js';
import { inflatingPair } from '../../../src/parallel/decode/inflate-stream.js';
import * as parallel from '../../../src/parallel/index.js';
import { JOBS } from '../../../src/parallel/jobs.js';
import { inSmallBlocks, tinyPlan } from '../../../tools/shared/tiny-pieces.js';
import { cut, expectBytes, settle } from '../../async/support.js';
import { noise } from '../../support/streams.js';
import { failureOf, jobCount, through } from '../compress-support.js';
import { fakePool } from '../fake-worker.js';
import { PLAIN } from './support.js';

const GZ = inSmallBlocks('gzip', PLAIN);
const LARGE = Buffer.concat([noise(140_000), PLAIN]);
const COMPRESSORS = { gunzip: zlib.gzipSync, inflate: zlib.deflateSync, inflateRaw: zlib.deflateRawSync };

const inPieces = (options, plan = tinyPlan(1000)) =>
  withCall(options, (call) => decodeInPieces('gzip', GZ, {}, call, plan));
const streamOf = (options, plan = tinyPlan(1000)) => inflatingPair('gzip', options, plan);

/** Waits until the workers have begun no job for a while. */
async function quiet(workers) {
  for (let count = -1; count < jobCount(workers); await settle(20)) count = jobCount(workers);
}

async function readUntilError(readable) {
  const chunks = [];
  try {
    for await (const chunk of readable) chunks.push(chunk);
  } catch (error) {
    return { output: Buffer.concat(chunks), error };
  }
  throw new Error('It did not fail');
}

describe.each(Object.keys(COMPRESSORS))('the parallel %s', (name) => {
  const data = COMPRESSORS[name](LARGE);

  it('uses workers for a large input, and none for a small one', async () => {
    const { pool, workers } = fakePool();
    for (const small of [PLAIN.subarray(0, 100), PLAIN]) {
      expectBytes(await parallel[name](COMPRESSORS[name](small), { pool }), small);
    }
    expect(workers).toEqual([]);
    const result = await parallel[name](data, { pool });
    expectBytes(result, LARGE);
    expect([result.buffer.byteLength, jobCount(workers) > 0]).toEqual([LARGE.length, true]);
  });

  it('decodes into an array that is just long enough', async () => {
    const into = new Uint8Array(LARGE.length + 3).subarray(3);
    const result = await parallel[name](data, { into, pool: fakePool().pool });
    expect(result.buffer).toBe(into.buffer);
    expectBytes(result, LARGE);
  });

  it('heeds options that are inherited', async () => {
    const options = Object.assign(Object.create({ trailingData: 'strict' }), { pool: fakePool().pool });
    const input = Buffer.concat([data, Buffer.alloc(4)]);
    await expect(parallel[name](input, options)).rejects.toThrow(plain.ZipException);
  });

  it('rejects with what its namesake throws', async () => {
    const { pool } = fakePool();
    for (const [input, options, last] of [
      [data.subarray(0, -9)],
      [Buffer.concat([Buffer.from('BZh\xff'), data])],
      [Buffer.concat([data, data.subarray(5, 9)]), { trailingData: 'strict' }],
      [data, { into: new Uint8Array(LARGE.length - 1) }],
      [data, { into: data }],
      [data, { sizeHint: -1 }],
      [data, { trailingData: 'loose' }],
      [data, { to: 'string' }],
      [data, {}, () => {}],
      [null],
    ]) {
      const expected = await failureOf(() => plain[name](input, options, last));
      expect(await failureOf(() => parallel[name](input, { ...options, pool }, last))).toEqual(expected);
    }
  });
});

describe('a call that decodes in pieces', () => {
  it('loses nothing when a worker dies, at whichever job', async () => {
    for (let fatal = 0; fatal < 8; fatal++) {
      const { pool, workers } = fakePool({ threads: 3, seed: fatal, dies: (_, count) => count === fatal });
      expectBytes(await (fatal % 2 ? inPieces({ pool }) : through(streamOf({ pool }), cut(GZ, 3000))), PLAIN);
      expect(workers.filter(({ isGone }) => isGone)).toHaveLength(1);
    }
  });

  // Chromium lets a worker run for two seconds after `terminate()`.
  it.each([0, 2, 5, 9])('is not harmed by a worker that goes on with job %i after its end', async (fatal) => {
    let lateRuns = 0;
    const dies = (_, count) => {
      const ended = workers.find(({ isGone }) => isGone);
      for (const { job, input } of ended?.received.slice(ended.jobs.length - 1) ?? []) {
        JOBS.find(({ name }) => name === job).run(input);
        lateRuns++;
      }
      return count === fatal;
    };
    const { pool, workers } = fakePool({ dies });
    expectBytes(await inPieces({ pool }, tinyPlan(400)), PLAIN);
    expect(lateRuns).toBeGreaterThan(10);
  });

  it.each(['decodePiece', 'resolveMarkers'])('says so when every worker dies of %s', async (job) => {
    const { pool } = fakePool({ dies: (name) => name === job });
    await expect(inPieces({ pool })).rejects.toThrow('A worker died');
    await expect(through(streamOf({ pool }), [GZ])).rejects.toThrow(plain.IOException);
  });

  it('goes on alone when no worker can start', async () => {
    const pool = new parallel.WorkerPool({ threads: 2, createWorker: () => JSON.parse('') });
    expectBytes(await inPieces({ pool }), PLAIN);
    expect(pool.threads).toBe(0);
  });

  it.each(['an abort', 'close()'])('stops at %s, at each stage', async (kind) => {
    for (const stage of [-1, 0, 1, 3, 6, 9]) {
      for (const start of [inPieces, (options) => through(streamOf(options), cut(GZ, 3000))]) {
        const controller = new AbortController();
        const stop = () => void (kind === 'close()' ? pool.close() : controller.abort(new Error('Stopped')));
        const { pool, workers } = fakePool({ dies: (_, count) => Boolean(count === stage && stop()) });
        if (stage < 0) stop();
        await expect(start({ pool, signal: controller.signal })).rejects.toThrow(/^Stopped|pool is closed/);
        await quiet(workers);
        // Each worker may have had two jobs.
        expect(jobCount(workers)).toBeLessThanOrEqual(stage + 5);
      }
    }
    expectBytes(await inPieces({ pool: fakePool().pool }), PLAIN);
  });

  it('keeps many calls apart', async () => {
    const { pool } = fakePool({ threads: 3, seed: 1 });
    const parts = Array.from({ length: 24 }, (_, i) => PLAIN.subarray(i * 300, i * 300 + 2500));
    const decode = (data) => withCall({ pool }, (call) => decodeInPieces('gzip', data, {}, call, tinyPlan(250)));
    const results = await Promise.all(parts.map((part) => decode(inSmallBlocks('gzip', part))));
    expectBytes(Buffer.concat(results), Buffer.concat(parts));
  });

  it.each([
    ['small', PLAIN.subarray(0, 100)],
    ['larger', noise(5000)],
  ])('shares the time budget among 1,000 %s calls at once', async (_, part) => {
    const data = zlib.gzipSync(part);
    const targets = Array.from({ length: 1000 }, () => Buffer.alloc(part.length));
    const doneCount = () => targets.filter((target) => target.equals(part)).length;
    // On this clock each call's decoding takes a millisecond, and nothing else takes any time.
    let done = 0;
    const start = Date.now();
    const clock = jest.spyOn(Date, 'now').mockImplementation(() => {
      while (targets[done]?.equals(part)) done++;
      return start + done;
    });
    try {
      await settle(3);
      const results = Promise.all(targets.map((into) => parallel.gunzip(data, { into })));
      await settle(1);
      expect(doneCount()).toBeLessThan(100);
      await results;
      expect(doneCount()).toBe(1000);
    } finally {
      clock.mockRestore();
    }
  });

  it('refuses an input that is detached meanwhile', async () => {
    const data = new Uint8Array(GZ);
    const result = withCall(fakePool(), (call) => decodeInPieces('gzip', data, {}, call, tinyPlan(200)));
    await settle(2);
    structuredClone(data.buffer, { transfer: [data.buffer] });
    await expect(result).rejects.toThrow(plain.IllegalStateException);
  });

  it("knows a BGZF file's size from its headers", () => {
    const member = (part) => {
      const body = zlib.gzipSync(part).subarray(10);
      const header = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
      header.writeUInt16LE(header.length + body.length - 1, 16);
      return Buffer.concat([header, body]);
    };
    const file = Buffer.concat([member(PLAIN), member(PLAIN.subarray(0, 7)), member('')]);
    const others = [file.subarray(0, -1), Buffer.concat([file, GZ]), Buffer.from(file).fill(0, 12, 13)];
    expect([file, ...others].map(bgzfSize)).toEqual([PLAIN.length + 7, 0, 0, 0]);
  });
});

describe('the parallel InflateStream', () => {
  it('works in stream.pipeline', async () => {
    const { pool, workers } = fakePool();
    const stream = new parallel.InflateStream('auto', { pool });
    const chunks = await pipeline(Readable.from(cut(zlib.gzipSync(LARGE), 50_000)), stream, (out) =>
      Readable.from(out).toArray(),
    );
    expectBytes(Buffer.concat(chunks), LARGE);
    expect(jobCount(workers)).toBeGreaterThan(0);
  });

  it('refuses the options that its namesake does', async () => {
    for (const args of [
      ['zip'],
      ['gzip', { maxOutputBytes: -1 }],
      ['auto', { dictionary: 1 }],
      ['gzip', { raw: true }],
    ]) {
      expect(await failureOf(() => new parallel.InflateStream(...args))).toEqual(
        await failureOf(() => new plain.InflateStream(...args)),
      );
    }
  });

  it("delivers the workers' output while its source is silent", async () => {
    const { readable, writable } = streamOf(fakePool());
    void writable.getWriter().write(GZ.subarray(0, -20));
    let length = 0;
    for await (const chunk of readable) if ((length += chunk.length) > PLAIN.length / 2) break;
    expect(length).toBeLessThan(PLAIN.length);
  });

  it('decodes all that a failing source gave, and then fails with its error', async () => {
    const failure = new Error('The source failed');
    const { readable, writable } = streamOf(fakePool());
    const writer = writable.getWriter();
    void writer.write(GZ.subarray(0, 5000)).then(() => writer.abort(failure));
    const { output, error } = await readUntilError(readable);
    expect(error).toBe(failure);
    expectBytes(output, zlib.gunzipSync(GZ.subarray(0, 5000), { finishFlush: zlib.constants.Z_SYNC_FLUSH }));
  });

  it.each([
    ['ordinary data', GZ],
    ['data that expands a thousandfold', zlib.gzipSync(Buffer.alloc(4 << 20))],
  ])('works only a few pieces ahead of a reader of %s, and stops when it cancels', async (_, member) => {
    const { pool, workers } = fakePool();
    const { readable, writable } = streamOf({ pool }, tinyPlan(1000, { capacity: 30_000 }));
    let written = 0;
    const source = new ReadableStream({ pull: (controller) => controller.enqueue((written++, member)) });
    const piping = source.pipeTo(writable).catch(String);
    const reader = readable.getReader();
    for (let i = 0; i < 5; i++) await reader.read();
    await quiet(workers);
    const count = jobCount(workers);
    expect([count > 5, count < 60, written < 10]).toEqual([true, true, true]);
    await reader.cancel('Enough');
    expect(await piping).toBe('Enough');
    await quiet(workers);
    expect(jobCount(workers)).toBe(count);
  });

  it('lets no worker decode much more than maxOutputBytes', async () => {
    const { pool, workers } = fakePool({ threads: 4 });
    const stream = new parallel.InflateStream('gzip', { pool, maxOutputBytes: 500_000 });
    const bomb = Buffer.concat([zlib.gzipSync(LARGE), ...Array(400).fill(zlib.gzipSync(Buffer.alloc(1 << 20)))]);
    await expect(through(stream, [bomb])).rejects.toThrow(plain.OutputLimitException);
    const capacities = workers.flatMap(({ received }) => received.map(({ input }) => input.capacity ?? 0));
    expect([capacities.length < 8, Math.max(...capacities) <= 500_001]).toEqual([true, true]);
    expect(jobCount(workers)).toBeGreaterThan(0);
  });
});
