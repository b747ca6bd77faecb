import { Random } from '../../tools/shared/random.js';
import { bestSeconds } from '../measure.js';
import { atMost, printTable, times } from '../report.js';
import { compressing } from '../compressors.js';

const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const SIZE = 300_000;
const LONGER = 8;
/** That of src/deflate/core/hash-chains.ts. */
const HASH_MULTIPLIER = 0x1e35a7bd;

type Maker = (random: Random) => Buffer;

function bytesBy(next: (index: number, bytes: Buffer) => number): Buffer {
  const bytes = Buffer.alloc(SIZE);
  for (let i = 0; i < SIZE; i++) bytes[i] = next(i, bytes);
  return bytes;
}

/** Most bytes are chosen to give one of a few hashes. A short match now and then keeps the parser from skimming. */
const colliding: Maker = (random) =>
  bytesBy((i, bytes) => {
    if (i < 20 || random.oneIn(24)) return random.below(256);
    if (i % 20 < 5) return bytes[i - 11];
    const hashWith = (byte: number): number =>
      Math.imul(bytes.readUIntLE(i - 3, 3) | (byte << 24), HASH_MULTIPLIER) >>> 16;
    let best = 0;
    for (let byte = 1; byte < 256; byte++) if (hashWith(byte) < hashWith(best)) best = byte;
    return best;
  });

/** Each record has a key that occurs about twice, so that a match starts on a short chain and ends on a long one. */
const records: Maker = (random) => {
  const keys = Array.from({ length: 600 }, () => random.bytes(4));
  const record = (): Buffer[] => [random.pick(keys), Buffer.from('abcdefghijklmnopqrst'), Buffer.of(random.below(4))];
  return Buffer.concat(Array.from({ length: SIZE / 25 }, record).flat());
};

/** Long records in pairs. Each agrees with all the others but for a byte near its end, and half of them in its last. */
const nearMisses: Maker = (random) => {
  const record = random.bytes(200);
  return bytesBy((i) => {
    if (i % 400 === 0) record[190] = random.below(256);
    return i % 200 === 199 ? random.below(2) : record[i % 200];
  });
};

const letters =
  (count: number): Maker =>
  (random) =>
    bytesBy(() => random.below(count));

const INPUTS: Record<string, Maker> = {
  'Colliding hashes': colliding,
  'Rare keys, common values': records,
  'Long matches that just fail': nearMisses,
  '2 letters': letters(2),
  '4 letters': letters(4),
  '12 letters': letters(12),
  'Zeros, 1 byte in 200 not': (random) => bytesBy(() => (random.oneIn(200) ? random.below(256) : 0)),
  'A period of 1,000': (random) => Buffer.alloc(SIZE, random.bytes(1000)),
  Zeros: () => Buffer.alloc(SIZE),
};

/** The inputs on which the match finder does worst beside zlib's. */
export function hardInputs(): void {
  const rows = Object.entries(INPUTS).map(([name, make]) => {
    const data = make(new Random(1));
    const ratios = LEVELS.map((level) => {
      const ours = compressing('jinflate', level, data);
      ours.check();
      const native = compressing('node:zlib', level, data);
      // At its highest levels zlib can take a second.
      const [seconds, nativeSeconds] = bestSeconds(level < 8 ? 5 : 2, ours.run, native.run);
      return seconds / nativeSeconds;
    });
    const long = Buffer.alloc(LONGER * SIZE, data);
    const [short, longer] = bestSeconds(2, compressing('jinflate', 9, data).run, compressing('jinflate', 9, long).run);
    const growth = longer / short / LONGER;
    return [name, ...ratios.map(times), ...atMost(Math.max(...ratios), 2, '×'), ...atMost(growth, 1.5, '×')];
  });
  const header = [
    'Input',
    ...LEVELS.map(String),
    'The most',
    'Target',
    `Per byte, on ${LONGER} times as much`,
    'Target',
  ];
  printTable("Hard inputs: gzip's time over node:zlib's, by level", header, rows);
}
