// Data of the kinds that have broken DEFLATE encoders. It is the same on every machine, and uses nothing of the library.

export interface EncoderInput {
  name: string;
  /** What it tests, in one line. */
  tests: string;
  data: Buffer;
  dictionary?: Buffer;
}

const WINDOW_SIZE = 32768;

/** Gives whole numbers below a bound, by xorshift. */
function randomNumbers(seed: number): (bound: number) => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

function noise(length: number, seed: number, alphabetSize = 256): Buffer {
  const below = randomNumbers(seed);
  return Buffer.from(Uint8Array.from({ length }, () => below(alphabetSize)));
}

/** Made-up words, some far more common than others. */
function prose(length: number, seed: number): Buffer {
  const below = randomNumbers(seed);
  const words = Array.from({ length: 500 }, (_, i) => noise(2 + below(8), seed + i, 26).map((letter) => 97 + letter));
  const text = Buffer.alloc(length, ' ');
  for (let position = 0; position < length;) {
    const word = words[below(1 + below(words.length))].subarray(0, length - position);
    text.set(word, position);
    position += word.length + 1;
  }
  return text;
}

/** Each byte as often as `counts` says, in an order that repeats no three bytes, so that all of them stay literals. */
function literalsWith(counts: number[]): Buffer {
  const below = randomNumbers(counts.length);
  const bytes = Buffer.concat(counts.map((count, byte) => Buffer.alloc(count, byte)));
  const seen = new Set<number>();
  for (let i = 0, triple = 0; i < bytes.length; i++) {
    let chosen = i;
    for (let tries = 0; tries < 100; tries++) {
      chosen = i + below(bytes.length - i);
      if (!seen.has(((triple << 8) | bytes[chosen]) & 0xffffff)) break;
    }
    [bytes[i], bytes[chosen]] = [bytes[chosen], bytes[i]];
    triple = ((triple << 8) | bytes[i]) & 0xffffff;
    seen.add(triple);
  }
  return bytes;
}

/** With the end of the block, the rare bytes make a tree 10 deep, which hangs 6 deep among the common ones. */
function fibonacciLiterals(): Buffer {
  return literalsWith([...new Array<number>(63).fill(232), 1, 2, 3, 5, 8, 13, 21, 34, 55, 89]);
}

/** Counts that are powers of two fix each code length, and how many codes have each length grows as Fibonacci's do. */
function fibonacciCodeLengths(): Buffer {
  // The end of the block is one more code of 13 bits.
  const bytesOfLength = { 5: 10, 6: 15, 7: 3, 8: 87, 9: 24, 11: 66, 12: 41, 13: 5 };
  const counts = Object.entries(bytesOfLength).flatMap(([length, n]) => new Array<number>(n).fill(2 ** (13 - +length)));
  // Equal lengths side by side would be sent as runs.
  return literalsWith(counts.map((_, byte) => counts[(byte * 82) % counts.length]));
}

/** After `prefix` bytes of noise, a copy for each `[length, distance]`, with noise between them. */
function withMatches(prefix: number, matches: number[][]): Buffer {
  const data = noise(prefix + matches.reduce((sum, [length]) => sum + length + 2, 0), prefix);
  let position = prefix;
  for (const [length, distance] of matches) {
    for (const end = position + length; position < end; position++) data[position] = data[position - distance];
    position += 2;
  }
  return data;
}

function everyLength(): Buffer {
  const matches = Array.from({ length: 258 }, (_, i) => [3 + i, 300]);
  return withMatches(300, matches);
}

function everyDistanceSymbol(): Buffer {
  const ends = Array.from({ length: 15 }, (_, bits) => [2 << bits, 3 << bits]).flat();
  const distances = [1, ...ends.flatMap((end) => [end, end + 1])].filter((distance) => distance <= WINDOW_SIZE);
  const matches = distances.map((distance) => [40, distance]);
  return withMatches(WINDOW_SIZE, matches);
}

function repeated(period: number, length: number): Buffer {
  return Buffer.alloc(length, noise(period, period));
}

export function encoderInputs(): EncoderInput[] {
  const inputs: EncoderInput[] = [];
  const add = (name: string, tests: string, ...parts: Buffer[]): void => {
    inputs.push({ name, tests, data: Buffer.concat(parts) });
  };

  add('empty', 'No input still needs a final block');
  for (const length of [1, 2, 3, 4, 5]) add(`short-${length}`, 'Input near the length of a hash', Buffer.alloc(length));
  for (let bits = 0; bits < 8; bits++) {
    // In the fixed code, each of these bytes takes nine bits.
    const bytes = Array.from({ length: 8 + ((bits + 6) % 8) }, (_, i) => 0x90 + i);
    add(`ends-at-bit-${bits}`, `A flush or the end follows a block that ends at bit ${bits}`, Buffer.from(bytes));
  }
  add('every-byte', 'Each literal once, and no distance code', literalsWith(new Array<number>(256).fill(1)));
  add('no-matches', 'A dynamic block that uses no distance code', literalsWith(new Array<number>(20).fill(50)));
  add('one-distance', 'A dynamic block that uses one distance code', repeated(7, 30000));
  add('zeros-first', 'A match before the first byte, into a window of zeros', Buffer.alloc(20), prose(500, 1));
  add(
    'zeros-last',
    'A match past the last byte, into a window of zeros',
    Buffer.alloc(40),
    noise(9, 2),
    Buffer.alloc(5),
  );
  for (const length of [258, 259, 260, 261, 262]) {
    add(`run-${length}`, 'A run about as long as the longest match', Buffer.alloc(length, 'a'));
  }
  add('every-length', 'Matches of each length from 3 to 260', everyLength());
  add('every-distance-symbol', 'Matches at both ends of each distance symbol', everyDistanceSymbol());
  add('farthest-match', 'Matches that reach exactly 32 KiB back', repeated(WINDOW_SIZE, 3 * WINDOW_SIZE));
  add('out-of-reach', 'Repeats one byte too far back for a match', repeated(WINDOW_SIZE + 1, 3 * WINDOW_SIZE));
  add('period-65536', 'Repeats at a distance that wraps to 0 in 16 bits', repeated(65536, 140000));
  add('long-literal-codes', 'Fibonacci counts, whose Huffman code has more than 15 bits', fibonacciLiterals());
  add('long-header-codes', 'Code lengths whose own Huffman code has more than 7 bits', fibonacciCodeLengths());
  for (const length of [65535, 65536, 131071]) {
    add(`noise-${length}`, 'Data that must be stored, about as long as whole stored blocks', noise(length, length));
  }
  add(
    'changing',
    'Stored and coded blocks in turn',
    ...[1, 2, 3, 4].flatMap((i) => [prose(9001 * i, i), noise(17000, i)]),
  );
  add('two-letters', 'Hash chains as long as the window', noise(100000, 5, 2));
  add('long-run', 'One block that is many windows long', Buffer.alloc(600000));
  add('noise-after-run', 'Stored data after a block that is many windows long', Buffer.alloc(262100), noise(9000, 6));
  add('long-text', 'The window slides many times', prose(400000, 7));
  return inputs;
}

/** Sizes at which an encoder's window, its 16-bit positions and its buffers fill up. */
export function boundaryInputs(): EncoderInput[] {
  const text = prose(30011, 8);
  const sizes = { '32 KiB': WINDOW_SIZE, '64 KiB': 2 ** 16, '1 MiB': 2 ** 20 };
  return Object.entries(sizes).flatMap(([words, size]) => [
    { name: `size-${size - 1}`, tests: `Text of one byte less than ${words}`, data: Buffer.alloc(size - 1, text) },
    { name: `size-${size}`, tests: `Text of exactly ${words}`, data: Buffer.alloc(size, text) },
    { name: `size-${size + 1}`, tests: `Text of one byte more than ${words}`, data: Buffer.alloc(size + 1, text) },
    { name: `noise-${size + 1}`, tests: `Noise of one byte more than ${words}`, data: noise(size + 1, size) },
  ]);
}

export function dictionaryInputs(): EncoderInput[] {
  const text = prose(WINDOW_SIZE + 3000, 9);
  const short = text.subarray(0, 500);
  return [
    { name: 'dictionary-short', tests: 'Matches into a dictionary', data: text.subarray(100, 900), dictionary: short },
    { name: 'dictionary-empty-input', tests: 'A dictionary and no input', data: Buffer.alloc(0), dictionary: short },
    { name: 'dictionary-long', tests: 'A dictionary whose start is out of reach', data: text, dictionary: text },
  ];
}
