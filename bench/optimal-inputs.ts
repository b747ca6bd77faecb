// The inputs that take `optimal()` longest.
import type { Random } from '../tools/shared/random.js';

type Maker = (random: Random, size: number) => Buffer;

function bytesBy(size: number, next: (index: number, bytes: Buffer) => number): Buffer {
  const bytes = Buffer.alloc(size);
  for (let i = 0; i < size; i++) bytes[i] = next(i, bytes);
  return bytes;
}

function piecesBy(size: number, next: (index: number) => Uint8Array): Buffer {
  const bytes = Buffer.alloc(size);
  for (let i = 0, length = 0; length < size; i++) length += Buffer.from(next(i)).copy(bytes, length);
  return bytes;
}

/** It has matches of many lengths at every position. */
const fibonacciWord: Maker = (random, size) => {
  let [shorter, word] = ['a', 'ab'];
  while (word.length < size) [shorter, word] = [word, word + shorter];
  return bytesBy(size, (i) => word.charCodeAt(i) ^ +random.oneIn(300));
};

export const OPTIMAL_INPUTS: Record<string, Maker> = {
  Zeros: (_, size) => Buffer.alloc(size),
  'A period of 3': (_, size) => Buffer.alloc(size, 'abc'),
  'A period of 1,000': (random, size) => Buffer.alloc(size, random.bytes(1000)),
  '2 letters': (random, size) => bytesBy(size, () => random.below(2)),
  '2 letters, 1 in 10 the second': (random, size) => bytesBy(size, () => +random.oneIn(10)),
  'Zeros, 1 byte in 200 not': (random, size) => bytesBy(size, () => (random.oneIn(200) ? random.below(256) : 0)),
  'Runs of each length': (_, size) => piecesBy(size, (i) => Buffer.alloc(257 - (i % 250)).fill(1, 0, 1)),
  'A Fibonacci word with errors': fibonacciWord,
  // Sorted keys make a search tree a list, and each other key walks it.
  'Sorted and random keys': (random, size) =>
    piecesBy(size, (i) => Buffer.from(`aaaaa${String(i % 2 ? random.below(1e5) : i).padStart(5, '0')}`)),
  'A new alphabet every 300 bytes': (random, size) =>
    piecesBy(size, () => {
      const first = random.below(250);
      return bytesBy(300, () => first + random.below(3));
    }),
};
