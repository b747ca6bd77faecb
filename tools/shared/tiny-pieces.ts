// Drives the decoders of jinflate/parallel with pieces of a few bytes, and their namesakes, to outcomes that must be equal.
import zlib from 'node:zlib';
import {
  type Format,
  gunzip,
  inflate,
  inflateRaw,
  InflateStream,
  type OneCallOptions,
  type StreamOptions,
} from 'jinflate';
import { withCall } from '../../src/parallel/call.js';
import { decodeInPieces } from '../../src/parallel/decode/functions.js';
import { inflatingPair } from '../../src/parallel/decode/inflate-stream.js';
import { Plan, type Tuning } from '../../src/parallel/decode/plan.js';
import { JOBS } from '../../src/parallel/jobs.js';
import { WorkerPool } from '../../src/parallel/pool.js';
import type { PoolWorker } from '../../src/parallel/pool-worker.js';
import { serve } from '../../src/parallel/serve.js';
import type { Outcome } from './outcome.js';
import type { Random } from './random.js';

const NAMESAKES = { gzip: gunzip, deflate: inflate, 'deflate-raw': inflateRaw };

/** Pieces of `length` bytes, from the first byte on. */
export function tinyPlan(length: number, tuning?: Partial<Tuning>): Plan {
  const sizes = { minPiece: length, maxPiece: length, overlap: 2 * length + 100, capacity: 1 << 20 };
  return new Plan({ ownInput: 0, ownOutput: 0, ...sizes, sharesMemory: true, ...tuning });
}

/** It cuts an input of `length` bytes into a few pieces, or a few dozen. */
export function randomPlan(random: Random, length: number): Plan {
  const minPiece = 1 + Math.floor(length / random.between(2, 24));
  return tinyPlan(minPiece, {
    ownInput: random.oneIn(4) ? random.below(length + 1) : 0,
    ownOutput: Infinity,
    maxPiece: minPiece * random.between(1, 2),
    overlap: random.size(length + 400),
    capacity: random.oneIn(4) ? 30 * minPiece + random.size(5000) : 1 << 20,
    sharesMemory: !random.oneIn(4),
  });
}

/** A pool whose workers run on this thread, and answer after uneven numbers of microtasks. */
export function shuffledPool(random: Random, threads: number): WorkerPool {
  function createWorker(): PoolWorker {
    const listeners: Record<string, (event: { data: never }) => void> = {};
    let queue = Promise.resolve();
    const sendTo = (side: string) => (data: unknown) => {
      queue = queue.then(async () => {
        for (let turns = random.size(64); turns > 0; turns--) await undefined;
        listeners[side]({ data: data as never });
      });
    };
    serve(
      {
        addEventListener: (type, listener) => (listeners[`worker ${type}`] = listener),
        postMessage: sendTo('message'),
      },
      JOBS,
    );
    const addEventListener = (type: string, listener: () => void): unknown => (listeners[type] = listener);
    return { addEventListener, postMessage: sendTo('worker message'), terminate() {} } as PoolWorker;
  }
  return new WorkerPool({ threads, createWorker });
}

/** Data in blocks of about 127 symbols, which are dynamic if its bytes are of few kinds. */
export function inSmallBlocks(format: Format, plain: Uint8Array, options?: zlib.ZlibOptions): Buffer {
  const compress = { gzip: zlib.gzipSync, deflate: zlib.deflateSync, 'deflate-raw': zlib.deflateRawSync }[format];
  return compress(plain, { memLevel: 1, ...options });
}

/** Bytes of a few kinds, with copies from near and far. */
export function blockyData(random: Random, length: number): Buffer {
  const plain = Buffer.alloc(length);
  for (let at = 0; at < length;) {
    const distance = at > 0 && random.oneIn(6) ? random.size(Math.min(at, 32768)) : 0;
    const end = Math.min(at + (distance ? 2 + random.size(random.oneIn(8) ? 600 : 12) : 1), length);
    for (; at < end; at++) plain[at] = distance ? plain[at - distance] : 0xf0 + random.size(15);
  }
  return plain;
}

function describeExactly(error: unknown): string {
  const { name, message, code } = error as NodeJS.ErrnoException;
  return `${name}: ${message} [${code}]`;
}

/** How to decode in pieces. Without it, the namesake decodes. */
export interface InPieces {
  pool: WorkerPool;
  plan: Plan;
}

export async function callOutcome(
  format: Format,
  input: Uint8Array,
  options: OneCallOptions,
  how?: InPieces,
): Promise<Outcome> {
  try {
    if (!how) return { output: NAMESAKES[format](input, options) };
    return { output: await withCall(how, (call) => decodeInPieces(format, input, options, call, how.plan)) };
  } catch (error) {
    return { output: new Uint8Array(0), error: describeExactly(error) };
  }
}

/** Each chunk is spoilt once it has been written. */
export async function webStreamOutcome(
  format: Format | 'auto',
  input: Uint8Array,
  options: StreamOptions,
  chunkLength: number,
  how?: InPieces,
): Promise<Outcome> {
  const { readable, writable } = how
    ? inflatingPair(format, { ...options, pool: how.pool }, how.plan)
    : new InflateStream(format, options);
  async function write(writer: WritableStreamDefaultWriter): Promise<void> {
    for (let at = 0; at < input.length; at += chunkLength) {
      const chunk = new Uint8Array(input.subarray(at, at + chunkLength));
      await writer.write(chunk);
      chunk.fill(0xaa);
    }
    await writer.close();
  }
  write(writable.getWriter()).catch(() => {});
  const chunks: Uint8Array[] = [];
  try {
    for (let reader = readable.getReader(), next; !(next = await reader.read()).done;) chunks.push(next.value);
    return { output: Buffer.concat(chunks) };
  } catch (error) {
    return { output: Buffer.concat(chunks), error: describeExactly(error) };
  }
}
