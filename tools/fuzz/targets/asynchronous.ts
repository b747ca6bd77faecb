// The streams that take chunks, with sources that fail and consumers that leave.
import { ok } from 'node:assert';
import { pipeline, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { AsyncGZIPInputStream, type DecodeOptions, Decompressor, InflateStream } from 'jinflate';
import { createGunzip } from 'jinflate/node';
import { randomCutting } from '../../shared/decoding.js';
import { modelGzipOutcome } from '../../shared/oracles.js';
import { assertIdenticalOutcome, assertSameOutcome, describeError, type Outcome } from '../../shared/outcome.js';
import type { Random } from '../../shared/random.js';
import type { Target } from '../target.js';
import { gzipTarget } from './gzip.js';

const SOURCE_ERROR = 'Error: the source failed';

/** Gives `data` in pieces, and then ends or fails. */
class Source implements AsyncIterableIterator<Uint8Array> {
  isFreed = false;
  readonly #pieces: Uint8Array[] = [];

  constructor(
    data: Uint8Array,
    readonly fails: boolean,
    random: Random,
  ) {
    const cutting = randomCutting(random);
    for (let start = 0, end; start < data.length; start = end) {
      end = start + (random.oneIn(10) ? 0 : cutting());
      this.#pieces.unshift(data.subarray(start, end));
    }
  }

  async next(): Promise<IteratorResult<Uint8Array>> {
    const value = this.#pieces.pop();
    if (value) return { value };
    if (!this.fails) return this.return();
    this.isFreed = true;
    throw new Error('the source failed');
  }

  async return(): Promise<IteratorResult<Uint8Array>> {
    this.isFreed = true;
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

function webStream(source: Source): ReadableStream<Uint8Array> {
  const pull = async (controller: ReadableStreamDefaultController): Promise<void> => {
    const { done, value } = await source.next();
    if (done) controller.close();
    else controller.enqueue(value);
  };
  return new ReadableStream({ pull, cancel: async () => void (await source.return()) }, { highWaterMark: 0 });
}

interface Kind {
  name: string;
  open(source: Source, options: DecodeOptions): AsyncIterable<Uint8Array> & { close?(): unknown };
  isJava?: boolean;
  /** A Node stream that fails drops what it has buffered, and `pipeline` destroys the rest. */
  losesData?: boolean;
}

const KINDS: Kind[] = [
  { name: 'the class', isJava: true, open: (source, options) => new AsyncGZIPInputStream(source, options) },
  {
    name: 'the class on a web stream',
    isJava: true,
    open: (source, options) => new AsyncGZIPInputStream(webStream(source), options),
  },
  {
    name: 'the class on a Node stream',
    isJava: true,
    losesData: true,
    open: (source, options) => new AsyncGZIPInputStream(Readable.from(source), options),
  },
  {
    name: 'InflateStream',
    open: (source, options) =>
      webStream(source).pipeThrough(
        new InflateStream('gzip', options) as ReadableWritablePair,
      ) as unknown as AsyncIterable<Uint8Array>,
  },
  {
    name: 'createGunzip',
    losesData: true,
    open: (source, options) => pipeline(Readable.from(source), createGunzip(options), () => {}),
  },
];

/** Unlike `node:zlib`, it shows the bytes before a fault. */
function pushOutcome(input: Uint8Array, options: DecodeOptions): Outcome {
  const pieces: Uint8Array[] = [];
  const decompressor = new Decompressor('gzip', (bytes) => pieces.push(bytes), options);
  try {
    decompressor.push(input);
    decompressor.end();
    return { output: Buffer.concat(pieces), bytesRead: decompressor.bytesRead };
  } catch (error) {
    return { output: Buffer.concat(pieces), error: describeError(error) };
  }
}

/** Leaves after `chunkCount` chunks, with the error `'cancelled'`. */
async function consume(stream: AsyncIterable<Uint8Array>, chunkCount: number): Promise<Outcome> {
  const pieces: Uint8Array[] = [];
  let error;
  try {
    for await (const chunk of stream) {
      if (pieces.push(chunk) < chunkCount) continue;
      error = 'cancelled';
      break;
    }
  } catch (thrown) {
    error = describeError(thrown);
  }
  return { output: Buffer.concat(pieces), error };
}

export const asynchronousTarget: Target = {
  name: 'asynchronous',
  sample: gzipTarget.sample,

  async check(whole, random) {
    const kind = random.pick(KINDS);
    const options = {
      trailingData: random.pick(['lenient', 'gzip', 'strict'] as const),
      concatenated: !random.oneIn(5),
    };
    const fails = random.oneIn(3);
    const input = fails ? whole.subarray(0, random.below(whole.length + 1)) : whole;
    const model = modelGzipOutcome(input, options.trailingData, options.concatenated);
    const pushed = pushOutcome(input, options);
    assertSameOutcome('Decompressor', pushed, model);
    const ofJava = modelGzipOutcome(input, options.trailingData, options.concatenated, true);
    const hasReservedFlag = ofJava.error !== model.error || ofJava.bytesRead !== model.bytesRead;
    const { output, error } = kind.isJava && hasReservedFlag ? ofJava : pushed;

    const source = new Source(input, fails, random);
    const stream = kind.open(source, options);
    const actual = await consume(stream, random.oneIn(4) ? random.size(4) : Infinity);
    const wasStopped = actual.error === 'cancelled' || actual.error === SOURCE_ERROR;
    // A source that has failed has not ended, so the data is not known to be cut short.
    ok(!(fails && actual.error?.startsWith('EOF')), `${kind.name}: the source's error was lost`);
    const mayBeShort = actual.error === 'cancelled' || (fails && kind.losesData) || (kind.isJava && hasReservedFlag);
    const expected = { output, error: wasStopped ? actual.error : error };
    (mayBeShort ? assertSameOutcome : assertIdenticalOutcome)(kind.name, actual, expected);

    if (!actual.error) await stream.close?.();
    for (let ticks = 0; !source.isFreed && ticks < 20; ticks++) await setImmediate();
    ok(source.isFreed, `${kind.name}: the source was not freed after ${actual.error ?? 'the end'}`);
    return actual.error?.replace(/\d+$|\(0x.*/, 'n') ?? 'ok';
  },
};
