// The header of a block that brings its own codes (RFC 1951 §3.2.7).
//
// It lists the length of the codeword of each literal/length symbol and each distance symbol. That list is itself
// compressed, with runs and a third Huffman code, the code-length code, whose own lengths come first.
import { type BlockCodes, blockCodes, DISTANCES, END_OF_BLOCK, FIRST_LENGTH_SYMBOL, LENGTHS } from './alphabets.js';
import { HuffmanCode } from './huffman.js';
import type { Reader, Steps } from './reader.js';
import { count } from './text.js';

/** The symbols that are least often needed come last, where a small HCLEN leaves them out. */
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** The symbols 0 to 15 of the code-length code are one length each. These are runs. */
const RUNS: Record<number, { of: 'previous' | 'zero'; least: number; extraBits: number } | undefined> = {
  16: { of: 'previous', least: 3, extraBits: 2 },
  17: { of: 'zero', least: 3, extraBits: 3 },
  18: { of: 'zero', least: 11, extraBits: 7 },
};

export function* readDynamicCodes(reader: Reader): Steps<BlockCodes> {
  reader.section = 'RFC 1951 §3.2.7';
  const literalCount = yield* readCount(reader, 'HLIT', 5, FIRST_LENGTH_SYMBOL, 'literal/length symbol');
  if (literalCount > FIRST_LENGTH_SYMBOL + LENGTHS.length) {
    yield reader.finding('error', 'HLIT declares more than 286 symbols');
  }
  const distanceCount = yield* readCount(reader, 'HDIST', 5, 1, 'distance symbol');
  // The RFC allows up to 32 here, though its alphabet has 30.
  if (distanceCount > DISTANCES.length) {
    yield reader.finding('warning', 'HDIST declares more than 30 symbols, which zlib refuses');
  }
  const lengthCount = yield* readCount(reader, 'HCLEN', 4, 4, 'code-length symbol');

  const lengthCode = yield* readCodeLengthCode(reader, lengthCount);
  const lengths = yield* readCodeLengths(reader, lengthCode, literalCount, distanceCount);
  const codes = blockCodes(lengths.slice(0, literalCount), lengths.slice(literalCount));
  yield* checkLiteralCode(reader, codes.literals);
  yield* checkDistanceCode(reader, codes.distances);
  return codes;
}

/** Each count is written less the least that it can be. */
function* readCount(reader: Reader, name: string, bitCount: number, least: number, noun: string): Steps<number> {
  return least + (yield* reader.number(name, bitCount, (value) => `${value}: ${count(least + value, noun)}`));
}

function* readCodeLengthCode(reader: Reader, lengthCount: number): Steps<HuffmanCode> {
  const lengths = CODE_LENGTH_ORDER.map(() => 0);
  for (const symbol of CODE_LENGTH_ORDER.slice(0, lengthCount)) {
    lengths[symbol] = yield* reader.number('code length', 3, (length) => `${length} for code-length symbol ${symbol}`);
  }
  const code = new HuffmanCode('code-length code', lengths);
  yield* showCode(reader, code);
  if (code.shape === 'incomplete') yield* warnOfIncomplete(reader, code);
  else if (code.shape !== 'complete') throw reader.fault(`the ${code.name} is ${code.shape}`);
  return code;
}

/** The lengths of both codes are one list, so a run may cross from the first into the second. */
function* readCodeLengths(
  reader: Reader,
  code: HuffmanCode,
  literalCount: number,
  distanceCount: number,
): Steps<number[]> {
  const total = literalCount + distanceCount;
  const symbolAt = (index: number): string =>
    index < literalCount ? `literal/length symbol ${index}` : `distance symbol ${index - literalCount}`;

  const lengths: number[] = [];
  while (lengths.length < total) {
    reader.begin('code length');
    const symbol = code.read(reader);
    const run = RUNS[symbol];
    if (run) {
      const times = run.least + reader.bits(run.extraBits);
      const length = run.of === 'zero' ? 0 : lengths.at(-1);
      if (length === undefined) throw reader.fault('symbol 16 comes first, with no length to repeat');
      yield reader.end(`${length}, ${times} times (symbol ${symbol}), from ${symbolAt(lengths.length)}`);
      lengths.push(...new Array<number>(times).fill(length));
    } else {
      yield reader.end(`${symbol} for ${symbolAt(lengths.length)}`);
      lengths.push(symbol);
    }
  }
  if (lengths.length > total) yield reader.finding('error', 'the run goes past the last symbol');
  return lengths.slice(0, total);
}

function* checkLiteralCode(reader: Reader, code: HuffmanCode): Steps {
  yield* showCode(reader, code);
  if (code.lengths[END_OF_BLOCK] === 0) throw reader.fault('the end of the block has no codeword');
  if (code.shape === 'over-subscribed') throw reader.fault(`the ${code.name} is over-subscribed`);
  if (isOneBit(code)) yield reader.finding('note', 'the end of the block is the only symbol');
  else if (code.shape === 'incomplete') yield* warnOfIncomplete(reader, code);
}

/**
 * The RFC provides for two distance codes that are not complete: one symbol of one bit, and, in a block of literals,
 * one of no bits. Even a broken code does no harm until a match needs it.
 */
function* checkDistanceCode(reader: Reader, code: HuffmanCode): Steps {
  yield* showCode(reader, code);
  if (code.shape === 'over-subscribed') {
    yield reader.finding('error', `the ${code.name} is over-subscribed`);
  } else if (code.shape === 'empty' && code.lengths.length > 1) {
    yield reader.finding('note', 'several distance symbols are declared, and none has a codeword');
  } else if (code.shape === 'incomplete' && !isOneBit(code)) {
    yield* warnOfIncomplete(reader, code);
  }
}

function isOneBit(code: HuffmanCode): boolean {
  return code.size === 1 && code.longest === 1;
}

/** A field of no bits, which sums up the lengths before it. */
function* showCode(reader: Reader, code: HuffmanCode): Steps {
  reader.begin(code.name);
  yield reader.end(code.toString());
}

function* warnOfIncomplete(reader: Reader, code: HuffmanCode): Steps {
  yield reader.finding('warning', `the ${code.name} is incomplete, which zlib refuses`);
}
