// DEFLATE (RFC 1951). Start here to learn the format.
//
// The data is a series of blocks, which need not start on a byte boundary. A stored block holds bytes as they are. The
// other two types hold symbols in Huffman codes: a literal is one byte of output, and a match repeats earlier output,
// which may be that of an earlier block.
import {
  type BlockCodes,
  DISTANCES,
  END_OF_BLOCK,
  FIRST_LENGTH_SYMBOL,
  FIXED_CODES,
  LENGTHS,
  LONGEST_MATCH,
  LONGEST_MATCH_SYMBOL,
  type Range,
} from './alphabets.js';
import { readDynamicCodes } from './dynamic-codes.js';
import { WINDOW_SIZE } from './output.js';
import type { Reader, Steps } from './reader.js';
import { count, hex, quote, QUOTED_BYTES } from './text.js';

const BLOCK_TYPES = ['stored', 'fixed codes', 'dynamic codes', 'reserved'] as const;

/** Reads to the end of the byte in which the last block ends. Only a zlib header can declare a smaller window. */
export function* readDeflate(reader: Reader, windowSize = WINDOW_SIZE): Steps {
  let isLast: number;
  do {
    reader.section = 'RFC 1951 §3.2.3';
    isLast = yield* reader.number('BFINAL', 1, (bit) => (bit ? '1: the last block' : '0: more blocks follow'));
    const type = yield* reader.number('BTYPE', 2, (type) => `${type}: ${BLOCK_TYPES[type]}`);
    switch (BLOCK_TYPES[type]) {
      case 'stored':
        yield* readStoredBlock(reader);
        break;
      case 'fixed codes':
        yield* readSymbols(reader, FIXED_CODES, windowSize);
        break;
      case 'dynamic codes': {
        const codes = yield* readDynamicCodes(reader);
        yield* readSymbols(reader, codes, windowSize);
        break;
      }
      case 'reserved':
        throw reader.fault('the block type is reserved');
    }
  } while (!isLast);
  yield* reader.padding();
}

/** The length may be 0. A sync flush writes such a block, to bring the data to a byte boundary. */
function* readStoredBlock(reader: Reader): Steps {
  reader.section = 'RFC 1951 §3.2.4';
  yield* reader.padding();
  const length = yield* reader.number('LEN', 16, (length) => `${hex(length, 4)}: ${count(length, 'byte')}`);
  const complement = yield* reader.number('NLEN', 16, (complement) => hex(complement, 4));
  if (complement !== (length ^ 0xffff)) throw reader.fault('NLEN is not the complement of LEN');

  // The bytes before a cut are good output.
  reader.begin('stored data');
  const data = reader.bytes(Math.min(length, reader.bytesLeft));
  for (const byte of data) reader.output.write(byte);
  if (data.length > 0) yield reader.end(quote(data));
  reader.need(length - data.length);
}

/** Nothing says how long a compressed block is: it goes on until the symbol that ends it. */
function* readSymbols(reader: Reader, codes: BlockCodes, windowSize: number): Steps {
  reader.section = 'RFC 1951 §3.2.5';
  for (;;) {
    reader.begin('symbol');
    const symbol = codes.literals.read(reader);
    if (symbol < END_OF_BLOCK) {
      reader.output.write(symbol);
      yield reader.end(QUOTED_BYTES[symbol], 'literal');
    } else if (symbol === END_OF_BLOCK) {
      yield reader.end(`symbol ${symbol}`, 'end of block');
      return;
    } else {
      yield* readMatch(reader, symbol, codes, windowSize);
    }
  }
}

/** A match is a length symbol, its extra bits, a symbol of the distance code, and that one's extra bits. */
function* readMatch(reader: Reader, lengthSymbol: number, { distances }: BlockCodes, windowSize: number): Steps {
  const length = readValue(reader, 'length', lengthSymbol, LENGTHS[lengthSymbol - FIRST_LENGTH_SYMBOL]);
  const distanceSymbol = distances.read(reader);
  const distance = readValue(reader, 'distance', distanceSymbol, DISTANCES[distanceSymbol]);

  const isInReach = distance <= reader.output.history;
  if (isInReach) reader.output.copy(length, distance);
  const text = `length ${length} (symbol ${lengthSymbol}), distance ${distance} (symbol ${distanceSymbol})`;
  yield reader.end(text, 'match');

  if (!isInReach) throw reader.fault('the distance reaches back before the start of the output', 'RFC 1951 §3.2.3');
  if (distance > windowSize) {
    yield reader.finding('error', 'the distance is larger than the window that CINFO declares', 'RFC 1950 §2.2');
  }
  // The five extra bits of symbol 284 can count one further than its range goes.
  if (length === LONGEST_MATCH && lengthSymbol !== LONGEST_MATCH_SYMBOL) {
    yield reader.finding('error', 'length 258 is past the range of symbol 284');
  }
}

function readValue(reader: Reader, name: string, symbol: number, range: Range | undefined): number {
  if (!range) throw reader.fault(`symbol ${symbol} stands for no ${name}`, 'RFC 1951 §3.2.6');
  const [base, extraBits] = range;
  return base + reader.bits(extraBits);
}
