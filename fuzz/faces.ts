// Drives each of jinflate's synchronous faces to an Outcome, cutting input and output at random.
import { ok } from 'node:assert';
import {
  type ByteArray,
  decompress,
  type DecompressOptions,
  type Inflater,
  type InflaterInputStream,
  InputStream,
  type Tail,
} from 'jinflate';
import { DICTIONARY_WANTED } from './oracles.js';
import { describeError, type Outcome, TRUNCATED } from './outcome.js';
import type { Random } from './random.js';

export const TAILS: Tail[] = ['undefined', 'preserve', 'poison'];

/** Gives the size of each next piece. */
export type Cutting = () => number;

/** Pieces of a few bytes, or of thousands, or anything between. They grow, so that a long stream stays quick. */
export function randomCutting(random: Random): Cutting {
  const max = random.size(random.oneIn(8) ? 1 << 17 : 1 << 11);
  let count = 0;
  return () => random.between(1, max) + (count++ >> 5) ** 3;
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
  const pieces: Uint8Array[] = [];
  const stop = (result: Partial<Outcome>): Outcome => ({ output: Buffer.concat(pieces), ...result });
  for (let supplied = 0; !inflater.finished();) {
    const room = Buffer.allocUnsafe(cutOutput());
    const before = inflater.getBytesWritten();
    let count;
    try {
      count = inflater.inflate(room);
    } catch (error) {
      pieces.push(room.subarray(0, inflater.getBytesWritten() - before));
      return stop({ error: describeError(error).replace('DataFormatException', 'ZipException') });
    }
    pieces.push(room.subarray(0, count));
    if (count === room.length || inflater.finished()) continue;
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
  const pieces: Uint8Array[] = [];
  try {
    for (const stream = open(); ;) {
      const room = Buffer.allocUnsafe(cutOutput());
      const count = stream.read(room);
      if (count === -1) return { output: Buffer.concat(pieces), bytesRead: bytesRead(stream) };
      ok(count > 0, 'a read returned 0');
      pieces.push(room.subarray(0, count));
    }
  } catch (error) {
    return { output: Buffer.concat(pieces), error: describeError(error) };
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
