// Valid streams of every format, made without jinflate. `scale` bounds their compressed size, roughly.
import zlib from 'node:zlib';
import { randomDeflate, type Sample } from './random-deflate.js';
import type { Random } from './random.js';

const WORDS = 'the window of a stream holds each byte that one match may copy from , .\n'.split(' ');

/** The preset dictionary of the samples that have one. */
export const DICTIONARY = Buffer.from(WORDS.slice(0, 8).join(' '));

/** Words, noise, runs and far copies. The last two make it much longer than it is when compressed. */
export function plainData(random: Random, scale: number): Buffer {
  let plain = Buffer.alloc(0);
  for (let pieces = random.below(6); pieces > 0; pieces--) {
    const size = random.size(scale);
    const piece = random.pick([
      () => Buffer.from(Array.from({ length: size }, () => random.pick(WORDS)).join(' ')),
      () => random.bytes(size),
      () => Buffer.alloc(random.size(scale * 256), random.bytes(random.size(20))),
      () => plain.subarray(random.below(plain.length)),
    ])();
    plain = Buffer.concat([plain, piece]);
  }
  return plain;
}

/** Raw DEFLATE data: from node:zlib with any settings and perhaps flushes, or from {@link randomDeflate}. */
export function rawSample(random: Random, scale: number, dictionary?: Buffer): Sample {
  if (!dictionary && random.oneIn(2)) return randomDeflate(random, scale * 2);
  const plain = plainData(random, scale);
  const pieces: Buffer[] = [];
  for (let start = 0, isLast = false; !isLast;) {
    isLast = !random.oneIn(4);
    const end = isLast ? plain.length : random.between(start, plain.length);
    const history = Buffer.concat([dictionary ?? Buffer.alloc(0), plain.subarray(0, start)]);
    // Stored and Huffman-only blocks would make a long run as long when compressed.
    const mustMatch = end - start > scale * 4;
    const settings = {
      level: random.between(mustMatch ? 1 : 0, 9),
      strategy: random.pick(mustMatch ? [0, 1, 4] : [0, 1, 2, 3, 4]),
      memLevel: random.between(1, 9),
      dictionary: history.length > 0 ? history : undefined,
      finishFlush: isLast ? zlib.constants.Z_FINISH : zlib.constants.Z_SYNC_FLUSH,
    };
    pieces.push(zlib.deflateRawSync(plain.subarray(start, end), settings));
    start = end;
  }
  return { data: Buffer.concat(pieces), plain };
}

/** zlib data. The header declares any window size, which zlib does not hold a stream to. */
export function zlibSample(random: Random, scale: number, dictionary?: Buffer): Sample {
  const { data, plain } = rawSample(random, scale, dictionary);
  const fields = (random.below(8) << 12) | 0x800 | (random.below(4) << 6) | (dictionary ? 0x20 : 0);
  const header = littleEndian(Math.ceil(fields / 31) * 31, 2).reverse();
  const adler = (bytes: Buffer): Buffer => zlib.deflateSync(bytes, { level: 0 }).subarray(-4);
  return { data: Buffer.concat([header, ...(dictionary ? [adler(dictionary)] : []), data, adler(plain)]), plain };
}

/** A gzip member with any of the optional header fields. Its body starts at `bodyStart`. */
export function memberSample(random: Random, scale: number): Sample & { bodyStart: number } {
  const flags = random.oneIn(2) ? 0 : random.below(random.oneIn(4) ? 256 : 32);
  const text = (): Uint8Array[] => [random.bytes(random.below(12)).filter(Boolean), Buffer.of(0)];
  const fields: Uint8Array[] = [Buffer.of(0x1f, 0x8b, 8, flags), random.bytes(6)];
  if (flags & 4) {
    const length = random.size(scale) - 1;
    fields.push(littleEndian(length, 2), random.bytes(length));
  }
  if (flags & 8) fields.push(...text());
  if (flags & 16) fields.push(...text());
  if (flags & 2) fields.push(littleEndian(zlib.crc32(Buffer.concat(fields)) & 0xffff, 2));
  const header = Buffer.concat(fields);
  const { data, plain } = rawSample(random, scale);
  const trailer = [littleEndian(zlib.crc32(plain), 4), littleEndian(plain.length, 4)];
  return { data: Buffer.concat([header, data, ...trailer]), plain, bodyStart: header.length };
}

/** One gzip member or a few. */
export function gzipSample(random: Random, scale: number): Sample {
  const members = Array.from({ length: random.size(4) }, () => memberSample(random, scale));
  return { data: Buffer.concat(members.map(({ data }) => data)), plain: Buffer.concat(members.map((m) => m.plain)) };
}

/** Half the time, adds what may follow a stream: noise, zeros, or the start of a gzip header. */
export function withTrailingData(random: Random, data: Buffer): Buffer {
  if (random.oneIn(2)) return data;
  const header = Buffer.of(0x1f, 0x8b, random.pick([8, 8, 7]), random.pick([0, 2, 8]), 0, 0, 0, 0, 0, 3, 1, 1);
  const trailing = random.pick([random.bytes(40), Buffer.alloc(40), header]);
  return Buffer.concat([data, trailing.subarray(0, random.size(trailing.length))]);
}

function littleEndian(value: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntLE(value, 0, length);
  return bytes;
}
