import {
  AsyncGZIPInputStream,
  AsyncInflaterInputStream,
  ByteArrayInputStream,
  type DecodeOptions,
  decompress,
  Decompressor,
  GZIPInputStream,
  Inflater,
  InflaterInputStream,
  InflateStream,
} from 'jinflate';
import * as lite from 'jinflate/lite';
import type { Case, Host } from './protocol.js';

/** A case, with its files read. */
export interface Job extends Pick<Case, 'format' | 'input'> {
  bytes: Uint8Array;
  options: DecodeOptions;
}

export interface Decoder {
  decode(job: Job): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  /** Whether it must give every good byte before an error, and not just some of them. */
  deliversAll: boolean;
  /** Whether it is a Java class or the asynchronous twin of one. */
  isJava?: boolean;
  /** Whether all its errors are plain ones, with messages of its own. */
  hasPlainErrors?: boolean;
  /** Whether it has the options that the case needs. */
  accepts?(testCase: Case): boolean;
}

/** Cuts short input into single bytes, and long input into 32 pieces. */
function* cut(bytes: Uint8Array): Generator<Uint8Array> {
  const size = bytes.length <= 64 ? 1 : Math.ceil(bytes.length / 32);
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

async function* sourceOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield* cut(bytes);
}

function webSourceOf(bytes: Uint8Array): ReadableStream<Uint8Array> {
  return new ReadableStream({
    start(controller) {
      for (const chunk of cut(bytes)) controller.enqueue(chunk);
      controller.close();
    },
  });
}

function openAsync(source: AsyncIterable<Uint8Array> | ReadableStream, job: Job): AsyncIterable<Uint8Array> {
  if (job.format === 'gzip') return new AsyncGZIPInputStream(source, job.options);
  return new AsyncInflaterInputStream(source, new Inflater(job.format === 'deflate-raw'), job.options);
}

async function* pipeThrough(source: ReadableStream<Uint8Array>, job: Job): AsyncGenerator<Uint8Array> {
  const reader = source.pipeThrough(new InflateStream(job.format, job.options)).getReader();
  for (let result; !(result = await reader.read()).done;) yield result.value;
}

const oneCall: Decoder = {
  deliversAll: false,
  decode: ({ bytes, format, options }) => [decompress(bytes, { ...options, format }).data],
};

const liteCall: Decoder = {
  deliversAll: false,
  hasPlainErrors: true,
  accepts: ({ dictionary, trailingData }) => !dictionary && trailingData === 'gzip',
  decode: ({ bytes, format }) => [
    { gzip: lite.gunzip, deflate: lite.inflate, 'deflate-raw': lite.inflateRaw }[format](bytes),
  ],
};

const javaStreams: Decoder = {
  isJava: true,
  deliversAll: false,
  // InflaterInputStream has neither option, and for a missing dictionary gives -1, as in Java.
  accepts: ({ format, dictionary, trailingData, error }) =>
    format === 'gzip' || (!dictionary && trailingData !== 'strict' && (!error || error.message !== undefined)),
  *decode({ bytes, format, options }) {
    const source = new ByteArrayInputStream(bytes);
    const stream =
      format === 'gzip'
        ? new GZIPInputStream(source, options)
        : new InflaterInputStream(source, new Inflater(format === 'deflate-raw'));
    const buffer = new Uint8Array(8192);
    for (let count; (count = stream.read(buffer)) !== -1;) yield buffer.subarray(0, count);
  },
};

/** Every decoding API that this runtime has the means for, by name. */
export function decodersOf({ fetchBody, nodeEntry }: Host): Record<string, Decoder> {
  const decoders: Record<string, Decoder> = { 'one call': oneCall, lite: liteCall, 'Java streams': javaStreams };
  const add = (name: string, decode: Decoder['decode'], isJava = false): void => {
    decoders[name] = { decode, deliversAll: true, isJava };
  };

  add('Decompressor', function* ({ bytes, format, options }) {
    const output: Uint8Array[] = [];
    const decompressor = new Decompressor(format, (piece) => void output.push(piece), options);
    try {
      for (const chunk of cut(bytes)) decompressor.push(chunk);
      decompressor.end();
    } finally {
      yield* output;
    }
  });
  add('async classes', (job) => openAsync(sourceOf(job.bytes), job), true);
  if (typeof ReadableStream === 'function') {
    add('async classes on a ReadableStream', (job) => openAsync(webSourceOf(job.bytes), job), true);
    add('InflateStream', (job) => pipeThrough(webSourceOf(job.bytes), job));
  }
  if (fetchBody) {
    add('InflateStream on fetch', async function* (job) {
      yield* pipeThrough(await fetchBody(job.input), job);
    });
  }
  if (nodeEntry) {
    const { createGunzip, createInflate, createInflateRaw } = nodeEntry;
    const creators = { gzip: createGunzip, deflate: createInflate, 'deflate-raw': createInflateRaw };
    add('Node streams', ({ bytes, format, options }) => {
      const stream = creators[format](options);
      for (const chunk of cut(bytes)) stream.write(chunk);
      return stream.end();
    });
  }
  return decoders;
}
