import { noise, prose } from '../support/streams.js';

/** As documented. */
export const PIECE = 262_140;

const UNIT = Buffer.concat([prose(9000), noise(1007)]);
const LONG = Buffer.alloc(24 * PIECE, UNIT);
for (let at = 0; at < LONG.length - 4; at += 3001) LONG.writeUInt32LE(at, at);

/** Quick to compress, with matches that cross every edge, and no two pieces alike. */
export const bulk = (length, start = 0) => LONG.subarray(start, start + length);

export const isSame = (a, b) => Buffer.compare(a, b) === 0;

/** Chunks in one buffer, which is spoiled as soon as the next is asked for. */
export async function* reusedChunks(data, size) {
  const buffer = Buffer.alloc(size);
  for (let at = 0; at < data.length; at += size) {
    yield buffer.subarray(0, data.copy(buffer, 0, at, at + size));
    buffer.fill(0xee);
  }
}

/** Writes the chunks one by one while it reads, and returns what it read. */
export async function through({ readable, writable }, chunks) {
  const write = async () => {
    const writer = writable.getWriter();
    for await (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  };
  const read = async () => {
    const output = [];
    for await (const chunk of readable) output.push(chunk);
    return Buffer.concat(output);
  };
  return (await Promise.all([read(), write()]))[0];
}

/** The class, message and code of what `action` throws or rejects with. */
export async function failureOf(action) {
  try {
    await action();
  } catch (error) {
    return { type: error.constructor, message: error.message, code: error.code };
  }
  throw new Error('It did not fail');
}

export const jobCount = (workers) => workers.reduce((count, { jobs }) => count + jobs.length, 0);
