import { createHash } from 'node:crypto';
import zlib from 'node:zlib';

/** Seeded hexadecimal text, which compresses to about half. */
export function sampleData(length) {
  const noise = createHash('shake256', { outputLength: Math.ceil(length / 2) }).update('jinflate');
  return Buffer.from(noise.digest('hex').slice(0, length));
}

export function cut(bytes, size) {
  const chunks = [];
  for (let start = 0; start < bytes.length; start += size) chunks.push(bytes.subarray(start, start + size));
  return chunks;
}

export async function* sourceOf(...chunks) {
  yield* chunks;
}

/** A web stream of `chunks` that notes how it is used. With `staysOpen`, it then waits for ever. */
export function webSourceOf(chunks, { staysOpen = false } = {}) {
  const seen = { pulls: 0, cancels: [] };
  const pull = (controller) => {
    if (seen.pulls < chunks.length) controller.enqueue(chunks[seen.pulls++]);
    else if (!staysOpen) controller.close();
  };
  const stream = new ReadableStream({ pull, cancel: (reason) => void seen.cancels.push(reason) }, { highWaterMark: 0 });
  return { stream, seen };
}

/** All that an async iterable gives, and the error that ended it, if any. */
export async function drain(iterable, afterEach?) {
  const chunks = [];
  let error;
  try {
    for await (const chunk of iterable) {
      chunks.push(chunk);
      if (afterEach) await afterEach();
    }
  } catch (thrown) {
    error = thrown;
  }
  return { chunks, output: Buffer.concat(chunks), error };
}

export function expectBytes(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(Buffer.compare(actual, Buffer.from(expected))).toBe(0);
}

/** Lets all that is ready to run do so. */
export async function settle(turns = 10) {
  for (let turn = 0; turn < turns; turn++) await new Promise((resolve) => setImmediate(resolve));
}

export function withBadCrc(gzipped) {
  const damaged = Buffer.from(gzipped);
  damaged[damaged.length - 8] ^= 1;
  return damaged;
}

/** gzip data that has been flushed but not ended. */
export function unfinishedGzip(data) {
  return zlib.gzipSync(data, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
}

/** One small chunk that holds a gigabyte of zeros, and does not end. */
export function gigabyteOfZeros() {
  const megabyte = zlib.deflateRawSync(Buffer.alloc(1 << 20), { finishFlush: zlib.constants.Z_FULL_FLUSH });
  return Buffer.concat([zlib.gzipSync('').subarray(0, 10), ...Array(1024).fill(megabyte)]);
}

/** Until it is restored, a millisecond passes each time that the clock is read: a slice then has 8 steps at most. */
export function useSteppingClock() {
  let now = Date.now();
  return jest.spyOn(Date, 'now').mockImplementation(() => now++);
}
