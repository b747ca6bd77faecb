// Data on which a plain search for matches does worse than zlib's.
import type { Random } from './random.js';

type Maker = (random: Random, size: number) => Buffer;

function bytesBy(size: number, byteAt: (index: number) => number): Buffer {
  return Buffer.from(new Uint8Array(size).map((_, i) => byteAt(i)));
}

function textBy(size: number, record: (index: number) => string): Buffer {
  let text = '';
  for (let i = 0; text.length < size; i++) text += record(i);
  return Buffer.from(text.slice(0, size));
}

function letters(random: Random, alphabet: string, length: number): string {
  return Array.from({ length }, () => alphabet[random.below(alphabet.length)]).join('');
}

/** An image 1,000 pixels wide, of flat rectangles. */
function flatImage(size: number, channels: number): Buffer {
  return bytesBy(size, (i) => {
    const [pixel, channel] = [Math.floor(i / channels), i % channels];
    return channel === 3 ? 255 : 31 * Math.floor((pixel % 1000) / 90) + 17 * Math.floor(pixel / 40_000) + 50 * channel;
  });
}

export const WEAK_SHAPES: Record<string, Maker> = {
  'Flat RGBA': (_, size) => flatImage(size, 4),
  'A flat bitmap': (_, size) => flatImage(size, 1),
  'One random block, repeated': (random, size) => Buffer.alloc(size, random.bytes(20_000)),
  'Random blocks, in any order': (random, size) => {
    const blocks = Array.from({ length: 16 }, () => random.bytes(1000));
    return Buffer.concat(Array.from({ length: size / 1000 }, () => random.pick(blocks)));
  },
  DNA: (random, size) => textBy(size, () => `${letters(random, 'ACGT', 60)}\n`),
  FASTQ: (random, size) =>
    textBy(
      size,
      (i) => `@read${i}\n${letters(random, 'ACGT', 100)}\n+\n${letters(random, `${'F'.repeat(21)}:,#`, 100)}\n`,
    ),
  'Two letters': (random, size) => textBy(size, () => letters(random, 'ab', 100)),
  'Float64 prices': (random, size) =>
    Buffer.from(new Float64Array(size / 8).map(() => random.below(10_000) / 100).buffer),
  'Repetitive JSON': (random, size) =>
    textBy(size, () => `{"status":"active","type":"user","tags":["a","b"],"enabled":${!random.oneIn(20)}},`),
};

/** How many times node:zlib's size ours is, after allowing it 0.2% of the input. */
export function sizeRatio(size: number, zlibSize: number, inputSize: number): number {
  return (size - inputSize / 500) / zlibSize;
}
