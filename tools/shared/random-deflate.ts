// Valid DEFLATE streams that no compressor would write: codes of any shape up to 15 bits deep, whose rarest symbols
// are used as often as their commonest. Mutating a compressor's output almost never gives one.
import { BitWriter } from './builder/bit-writer.js';
import { CODE_LENGTH_ORDER } from './builder/code-lengths.js';
import * as codes from './builder/codes.js';
import type { Random } from './random.js';

/** Compressed data, and what it holds. */
export interface Sample {
  data: Buffer;
  plain: Buffer;
}

const { END_OF_BLOCK, FIRST_LENGTH_SYMBOL, MAX_CODE_LENGTH, LENGTH_RANGES, DISTANCE_RANGES } = codes;

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

class Code {
  /** The symbols that have a code. */
  readonly symbols: number[];
  readonly values: number[];

  constructor(readonly lengths: codes.CodeLengths) {
    this.symbols = range(lengths.length).filter((symbol) => lengths[symbol] > 0);
    this.values = codes.assignCodes(lengths);
  }

  /** A code for `symbols`, complete if there are two or more, and often as lopsided as it can be. */
  static random(random: Random, symbols: number[], alphabetSize: number, maxLength: number): Code {
    const leaves = [1, 1];
    const isLopsided = random.oneIn(2);
    while (leaves.length < symbols.length) {
      const leaf = isLopsided && !random.oneIn(8) ? leaves.length - 1 : random.below(leaves.length);
      if (leaves[leaf] < maxLength) leaves.push(++leaves[leaf]);
    }
    const lengths = new Array<number>(alphabetSize).fill(0);
    random.sample(symbols, symbols.length).forEach((symbol, i) => (lengths[symbol] = leaves[i]));
    return new Code(lengths);
  }
}

const FIXED_LITERALS = new Code(codes.FIXED_LITERALS);
const FIXED_DISTANCES = new Code(codes.FIXED_DISTANCES);

class StreamWriter {
  readonly bits = new BitWriter();
  readonly plain: number[] = [];

  constructor(readonly random: Random) {}

  block(isLast: boolean, maxSymbols: number): void {
    const type = this.random.pick([0, 1, 2, 2, 2]);
    const count = this.random.size(maxSymbols + 1) - 1;
    this.bits.number(Number(isLast) | (type << 1), 3);
    if (type === 0) this.#stored(count);
    else if (type === 1) this.#symbols(count, FIXED_LITERALS, FIXED_DISTANCES);
    else this.#symbols(count, ...this.#dynamicHeader());
  }

  #code({ values, lengths }: Code, symbol: number): void {
    this.bits.code(values[symbol], lengths[symbol]);
  }

  #stored(length: number): void {
    this.bits.number(this.random.below(128), this.bits.bitsToBoundary);
    this.bits.number(length | (~length << 16), 32);
    for (const byte of this.random.bytes(length)) {
      this.bits.number(byte, 8);
      this.plain.push(byte);
    }
  }

  #dynamicHeader(): [literals: Code, distances: Code] {
    const { random } = this;
    const some = (choices: number[]): number[] => random.sample(choices, random.size(choices.length + 1) - 1);
    const literalCount = random.between(257, 286);
    const distanceCount = random.between(1, 30);
    const literalSymbols = [...some(range(256)), END_OF_BLOCK, ...some(range(literalCount).slice(FIRST_LENGTH_SYMBOL))];
    const literals = Code.random(random, literalSymbols, literalCount, MAX_CODE_LENGTH);
    const distances = Code.random(random, some(range(distanceCount)), distanceCount, MAX_CODE_LENGTH);

    const runs = this.#runs([...literals.lengths, ...distances.lengths]);
    const used = new Set([...runs.map(([symbol]) => symbol), ...random.sample(range(19), 2)]);
    const header = Code.random(random, [...used], 19, 7);
    const sentCount = random.between(Math.max(4, ...[...used].map((s) => CODE_LENGTH_ORDER.indexOf(s) + 1)), 19);
    this.bits.number((literalCount - 257) | ((distanceCount - 1) << 5) | ((sentCount - 4) << 10), 14);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, sentCount)) this.bits.number(header.lengths[symbol], 3);
    for (const [symbol, extra, extraBits] of runs) {
      this.#code(header, symbol);
      this.bits.number(extra, extraBits);
    }
    return [literals, distances];
  }

  /** Run-length codes the code lengths (RFC 1951 §3.2.7), and now and then passes a run by. */
  #runs(lengths: number[]): [symbol: number, extra: number, extraBits: number][] {
    const runs: [number, number, number][] = [];
    for (let i = 0, run; i < lengths.length; i += run) {
      const repeatsLast = lengths[i] === lengths[i - 1] && (lengths[i] !== 0 || this.random.oneIn(4));
      const maxRun = this.random.oneIn(8) ? 1 : repeatsLast ? 6 : lengths[i] === 0 ? 138 : 1;
      for (run = 1; run < maxRun && lengths[i + run] === lengths[i];) run++;
      if (run < 3) run = 1;
      if (run === 1) runs.push([lengths[i], 0, 0]);
      else runs.push(repeatsLast ? [16, run - 3, 2] : run < 11 ? [17, run - 3, 3] : [18, run - 11, 7]);
    }
    return runs;
  }

  #symbols(count: number, literals: Code, distances: Code): void {
    const { random, plain } = this;
    // A window that is too short shows only in a match that spans all of it, just after it has moved.
    const reachesFar = random.oneIn(3);
    const matches = literals.symbols.filter((symbol) => symbol >= END_OF_BLOCK);
    for (let i = 0; i < count; i++) {
      const symbol = random.pick(reachesFar && !random.oneIn(4) ? matches : literals.symbols);
      if (symbol < END_OF_BLOCK) {
        this.#code(literals, symbol);
        plain.push(symbol);
      } else if (LENGTH_RANGES[symbol - FIRST_LENGTH_SYMBOL]) {
        const reachable = distances.symbols.filter((distance) => DISTANCE_RANGES[distance]?.min <= plain.length);
        if (reachable.length === 0) continue;
        const length = this.#value(literals, LENGTH_RANGES[symbol - FIRST_LENGTH_SYMBOL], Infinity);
        const distanceSymbol = reachesFar ? Math.max(...reachable) : random.pick(reachable);
        const distance = this.#value(distances, DISTANCE_RANGES[distanceSymbol], plain.length);
        for (let copied = 0; copied < length; copied++) plain.push(plain[plain.length - distance]);
      }
    }
    this.#code(literals, END_OF_BLOCK);
  }

  /** Writes a symbol with any extra bits that keep its value within `max`, and returns that value. */
  #value(code: Code, { symbol, extraBits, min }: codes.SymbolRange, max: number): number {
    // The top of a range is where a window or a margin is most likely to be too small.
    const wanted = this.random.oneIn(3) ? (1 << extraBits) - 1 : this.random.below(1 << extraBits);
    const extra = Math.min(wanted, max - min);
    this.#code(code, symbol);
    this.bits.number(extra, extraBits);
    return min + extra;
  }
}

/** A raw stream of a few blocks, each of up to `maxSymbols` symbols. */
export function randomDeflate(random: Random, maxSymbols: number): Sample {
  const writer = new StreamWriter(random);
  for (let left = random.size(4); left > 0; left--) writer.block(left === 1, Math.min(maxSymbols, 0xffff));
  return { data: writer.bits.toBytes(), plain: Buffer.from(writer.plain) };
}
