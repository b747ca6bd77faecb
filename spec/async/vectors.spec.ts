import { Readable } from 'node:stream';
import { AsyncGZIPInputStream, AsyncInflaterInputStream, Inflater, InflateStream } from 'jinflate';
import { createGunzip, createInflate, createInflateRaw } from 'jinflate/node';
import { FORMAT_OPTION, TRAILING_DATA_MODES, vectors } from '../../tools/shared/vectors.js';
import { cut, drain, sourceOf } from './support.js';

const TRANSFORMS = { gzip: createGunzip, zlib: createInflate, raw: createInflateRaw };

function openClass(format, chunks, options) {
  if (format === 'gzip') return new AsyncGZIPInputStream(sourceOf(...chunks), options);
  return new AsyncInflaterInputStream(sourceOf(...chunks), new Inflater(format === 'raw'), options);
}

async function writeAll(writer, chunks) {
  for (const chunk of chunks) await writer.write(chunk);
  await writer.close();
}

/** Each kind of stream as an async iterable of its output. */
const APIS = {
  'an asynchronous class, iterated': openClass,
  'an asynchronous class, through read': async function* (format, chunks, options) {
    const stream =
      format === 'zlib'
        ? new AsyncInflaterInputStream(sourceOf(...chunks), options)
        : openClass(format, chunks, options);
    const buffer = new Uint8Array(1000);
    for (let count; (count = await stream.read(buffer)) !== -1;) yield buffer.slice(0, count);
  },
  InflateStream(format, chunks, options) {
    const { readable, writable } = new InflateStream(FORMAT_OPTION[format], options);
    writeAll(writable.getWriter(), chunks).catch(() => {}); // The reader gets the same error.
    return readable;
  },
  'a Node Transform': (format, chunks, options) => Readable.from(chunks).pipe(TRANSFORMS[format](options)),
};

/** Long vectors are cut into longer chunks, to keep the suite quick. */
const CHUNKINGS = {
  whole: (bytes) => [bytes],
  'in the smallest chunks': (bytes) => cut(bytes, bytes.length <= 64 ? 1 : bytes.length >> 4),
  'in three, among empty chunks': (bytes) => cut(bytes, Math.ceil(bytes.length / 3)).flatMap((c) => [c, Buffer.of()]),
};

function agrees({ output, error }, expected) {
  const isSameError =
    error?.name === expected.error?.name && (!error || error.message.startsWith(expected.error.message ?? ''));
  return isSameError && output.equals(expected.output);
}

describe.each(Object.keys(APIS))('%s', (api) => {
  it.each(Object.keys(CHUNKINGS))('gives the recorded bytes and error for every vector, fed %s', async (chunking) => {
    const failures = [];
    for (const { id, format, bytes, dictionary, trailing, ...vector } of vectors) {
      const expected = api.includes('class') ? vector.expectedOfJava : vector.expected;
      for (const trailingData of trailing ? TRAILING_DATA_MODES : ['strict']) {
        const result = await drain(APIS[api](format, CHUNKINGS[chunking](bytes), { dictionary, trailingData }));
        if (!agrees(result, expected[trailingData])) {
          failures.push(`${id}, ${trailingData}: ${result.output.length} bytes, then ${result.error}`);
        }
      }
    }
    expect(failures).toEqual([]);
  });
});
