// Drives each of jinflate's synchronous decoding APIs to an Outcome, cutting input and output at random.
import { ok } from 'node:assert';
import { deflateRawSync } from 'node:zlib';
import {
  type ByteArray,
  decompress,
  type DecompressOptions,
  type Inflater,
  type InflaterInputStream,
  inflateRaw,
  InputStream,
  type Tail,
} from 'jinflate';
import { DICTIONARY_WANTED } from './oracles.js';
import { assertIdenticalOutcome, describeError, type Outcome, TRUNCATED } from './outcome.js';
import type { Random } from './random.js';

/** Gives the size of each next piece. */
export type Cutting = () => number;

/** Mostly the default. Poisoning a long tail after each small piece of input is slow. */
export function randomTail(random: Random): Tail {
  return random.oneIn(20) ? 'poison' : random.pick(['undefined', 'undefined', 'preserve']);
}

/** Another stream, with its own codes and history. */
const INTRUDER = deflateRawSync(Array.from({ length: 99 }, (_, i) => i * i).join());

/**
 * Pieces of a few bytes, or of thousands, or anything between. They grow, so that a long stream stays quick.
 * Some cuttings also run another decoder between pieces, which must make no difference.
 */
export function randomCutting(random: Random): Cutting {
  const max = random.size(random.oneIn(16) ? 1 << 18 : 1 << 11);
  const intrudes = random.oneIn(8);
  let count = 0;
  return () => {
    if (intrudes && random.oneIn(1 + (count >> 1))) inflateRaw(INTRUDER);
    return random.between(1, max) + Math.min((count++ >> 4) ** 2, 2000);
  };
}

/** Collects output in one growing array, where the space for each read comes just after the bytes so far. */
class Sink {
  bytes = Buffer.allocUnsafe(1000);
  length = 0;

  /** Calls `fill` on a space of `size` bytes, and returns its count. */
  offer(size: number, fill: (b: Uint8Array, off: number, len: number) => number): number {
    if (this.length + size > this.bytes.length) {
      const grown = Buffer.allocUnsafe(2 * this.length + size);
      grown.set(this.output);
      this.bytes = grown;
    }
    const count = fill(this.bytes, this.length, size);
    this.length += Math.max(count, 0);
    return count;
  }

  get output(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

/** Hands out its data in the pieces of a {@link Cutting}. Its `available()` is always 0. */
export class CutSource extends InputStream {
  position = 0;

  constructor(
    readonly data: Uint8Array,
    readonly cutting: Cutting,
  ) {
    super();
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    if (this.position === this.data.length) return -1;
    const piece = this.data.subarray(this.position, this.position + Math.min(len, this.cutting()));
    b.set(piece, off);
    this.position += piece.length;
    return piece.length;
  }
}

/** Decodes as the streams do, and words errors as they do, but keeps the good bytes of a call that throws. */
export function inflaterOutcome(
  inflater: Inflater,
  input: Uint8Array,
  cutInput: Cutting,
  cutOutput: Cutting,
  dictionary?: Uint8Array,
): Outcome {
  const sink = new Sink();
  const stop = (result: Partial<Outcome>): Outcome => ({ output: sink.output, ...result });
  for (let supplied = 0; !inflater.finished();) {
    const size = cutOutput();
    let count;
    try {
      count = sink.offer(size, (b, off, len) => inflater.inflate(b, off, len));
    } catch (error) {
      sink.length = inflater.getBytesWritten();
      return stop({ error: describeError(error).replace('DataFormatException', 'ZipException') });
    }
    if (count === size || inflater.finished()) continue;
    if (inflater.needsDictionary()) {
      if (!dictionary || !acceptsDictionary(inflater, dictionary)) return stop({ error: DICTIONARY_WANTED });
      continue;
    }
    ok(inflater.needsInput(), 'Inflater: a short count left input unread');
    if (supplied === input.length) return stop({ error: TRUNCATED });
    const length = Math.min(cutInput(), input.length - supplied);
    inflater.setInput(input, supplied, length);
    supplied += length;
  }
  return stop({ bytesRead: inflater.getBytesRead() });
}

function acceptsDictionary(inflater: Inflater, dictionary: Uint8Array): boolean {
  try {
    inflater.setDictionary(dictionary);
    return true;
  } catch (error) {
    if ((error as Error).name === 'IllegalArgumentException') return false;
    throw error;
  }
}

/** Opens a stream and reads it to its end. `bytesRead` then tells where its data ended. */
export function streamOutcome<Stream extends InflaterInputStream>(
  open: () => Stream,
  cutOutput: Cutting,
  bytesRead: (stream: Stream) => number,
): Outcome {
  const sink = new Sink();
  try {
    for (const stream = open(); ;) {
      const count = sink.offer(cutOutput(), (b, off, len) => stream.read(b, off, len));
      if (count === -1) return { output: sink.output, bytesRead: bytesRead(stream) };
      ok(count > 0, 'a read returned 0');
    }
  } catch (error) {
    return { output: sink.output, error: describeError(error) };
  }
}

export function oneCallOutcome(input: Uint8Array, options: DecompressOptions): Outcome {
  try {
    const { data, bytesRead } = decompress(input, options);
    return { output: data, bytesRead };
  } catch (error) {
    const text = describeError(error);
    if (/^ZipException: \w+ dictionary/.test(text)) return { output: new Uint8Array(0), error: DICTIONARY_WANTED };
    const isTruncated = text.startsWith('EOFException');
    const output = isTruncated ? decompress(input, { ...options, allowTruncated: true }).data : new Uint8Array(0);
    return { output, error: text };
  }
}

/** Options that change how the one-call functions get their memory, and must not change their result. */
export function memoryOptions(random: Random, { output, error }: Outcome): DecompressOptions {
  const sizeHint = random.pick([undefined, undefined, output.length, random.size(2 * output.length + 1)]);
  if (error || !random.oneIn(3)) return { sizeHint };
  const size = output.length + random.pick([0, 1, 20]);
  return random.oneIn(2) ? { sizeHint, maxOutputBytes: size } : { sizeHint, into: Buffer.allocUnsafe(size) };
}

/** Now and then, checks that a limit below the count of `goodBytes` stops a stream just there, and a one-call too. */
export function checkLimit(
  random: Random,
  goodBytes: Uint8Array,
  open: (maxOutputBytes: number) => InflaterInputStream,
  input: Uint8Array,
  options: DecompressOptions,
): void {
  if (goodBytes.length === 0 || !random.oneIn(8)) return;
  const maxOutputBytes = goodBytes.length - random.size(goodBytes.length);
  const oneCall = oneCallOutcome(input, { ...options, maxOutputBytes });
  ok(oneCall.error?.startsWith('OutputLimitException'), `decompress: the limit gave ${oneCall.error}`);
  const streamed = streamOutcome(
    () => open(maxOutputBytes),
    randomCutting(random),
    () => 0,
  );
  assertIdenticalOutcome('a limited stream', streamed, {
    output: goodBytes.subarray(0, maxOutputBytes),
    error: oneCall.error,
  });
}
