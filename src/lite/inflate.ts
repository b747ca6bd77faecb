// A small decoder of DEFLATE (RFC 1951), zlib (RFC 1950) and gzip (RFC 1952), for data that is all in memory.
// It imports nothing, so this file can be copied into a project. From jinflate, under the MIT licence.
//
// DEFLATE data is a series of blocks. A block holds either plain bytes, or symbols in a Huffman code. A symbol is a
// literal byte, the end of the block, or the length of a match: a copy of earlier output, whose distance follows in a
// second code. zlib and gzip put a header before that data and a checksum after it.

// ---- Constants. They come first, since only there does a minifier put their values in place of their names. ----

// gzip's header, and the bits of its flags (RFC 1952 §2.3.1).
const GZIP_MAGIC = 0x8b1f;
const DEFLATE_METHOD = 8;
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const RESERVED_FLAGS = 0xe0;

// zlib's header (RFC 1950 §2.2). The largest window is 2^(8 + 7) bytes.
const MAX_WINDOW_FIELD = 7;
const HAS_DICTIONARY = 0x20;

// The types of block (RFC 1951 §3.2.3).
const STORED = 0;
const FIXED = 1;
const DYNAMIC = 2;

// The literal/length alphabet has the 256 bytes, the end of a block, and 29 ranges of lengths (RFC 1951 §3.2.5).
const END_OF_BLOCK = 256;
const FIRST_LENGTH_SYMBOL = 257;
const LAST_LENGTH_SYMBOL = 285;
const DISTANCE_SYMBOLS = 30;
const MIN_MATCH_LENGTH = 3;
const MAX_MATCH_LENGTH = 258;

// The code-length alphabet has the lengths 0 to 15, and three kinds of run (RFC 1951 §3.2.7).
const MAX_CODE_LENGTH = 15;
const REPEAT_LAST = 16;
const FEW_ZEROS = 17;
const MANY_ZEROS = 18;
const CODE_LENGTH_SYMBOLS = 19;

// A code is decoded by a table, with an entry for each value of as many bits as its longest codeword has.
//   bits 0-3    the length of the codeword that the value starts with
//   bits 4-15   its symbol
const CODE_LENGTH_MASK = 0xf;
const SYMBOL_SHIFT = 4;
/** The entry for a value that starts with no codeword. Its symbol is in no alphabet. */
const NO_CODEWORD = 0xffff;

const CRC_POLYNOMIAL = 0xedb88320;
const ADLER_MODULUS = 65521;
/** Adler-32's sums stay below 2^31 for this many bytes, so they need reducing no more often. */
const ADLER_RUN = 3800;

/** 1 GiB. */
const DEFAULT_LIMIT = 0x4000_0000;
/** Zeros after the input, so that a match that starts inside it can be read with no more tests for the end. */
const INPUT_PADDING = 8;
/** A size that the data states may ask for no more than this many times the data's own length. */
const MAX_TRUSTED_RATIO = 32;

// ---- The functions ----

/** Options of the decoding functions. Any other is a `TypeError`. */
export interface DecodeOptions {
  /** One byte more than this is an error. The default is 1 GiB. */
  maxOutputBytes?: number | null;
}

/**
 * Decodes gzip data, all of its members, and checks each one's CRC and size. Other data may follow the last.
 * @throws Error if it is damaged, cut short or too long.
 */
export function gunzip(data: Uint8Array | ArrayBuffer, options?: DecodeOptions | null): Uint8Array<ArrayBuffer> {
  return decode(readGzip, toBytes(data), limitOf(options));
}

/** Decodes zlib data that needs no dictionary, and checks its Adler-32. It throws as `gunzip` does. */
export function inflate(data: Uint8Array | ArrayBuffer, options?: DecodeOptions | null): Uint8Array<ArrayBuffer> {
  return decode(readZlib, toBytes(data), limitOf(options));
}

/** Decodes raw DEFLATE data. It throws as `gunzip` does, but the format has no checksum, so damage can go unseen. */
export function inflateRaw(data: Uint8Array | ArrayBuffer, options?: DecodeOptions | null): Uint8Array<ArrayBuffer> {
  return decode(readBlocks, toBytes(data), limitOf(options));
}

// ---- Input and output ----

// The state of the call in progress. It runs none of its caller's code, so there is never a second.
let input: DataView;
let inputLength: number;
/** The next bit is bit `bitOffset` of this byte. One count of bits would overflow at 512 MiB. */
let position: number;
let bitOffset: number;
let output: Uint8Array<ArrayBuffer>;
let outputLength: number;
let outputLimit: number;

/** @internal Has `readFormat` read `bytes`, and returns the output. */
export function decode(readFormat: () => void, bytes: Uint8Array, limit: number): Uint8Array<ArrayBuffer> {
  try {
    output = new Uint8Array();
    input = viewOf(resized(bytes, bytes.length + INPUT_PADDING));
    inputLength = bytes.length;
    position = bitOffset = outputLength = 0;
    outputLimit = limit;
    readFormat();
    return outputLength < output.length ? resized(output.subarray(0, outputLength), outputLength) : output;
  } finally {
    // Keep none of the caller's data.
    output = new Uint8Array();
    input = viewOf(output);
  }
}

/** The next 25 bits or more, first bit lowest (RFC 1951 §3.1.1). */
function peekBits(): number {
  return input.getInt32(position, true) >> bitOffset;
}

/** Moves on, but not past the end of the input. */
function skipBits(count: number): void {
  bitOffset += count;
  position += bitOffset >> 3;
  bitOffset &= 7;
  check(position + bitOffset / 8 <= inputLength, 'unexpected end');
}

/** Reads a number of up to 25 bits. */
function readBits(count: number): number {
  const bits = peekBits() & ((1 << count) - 1);
  skipBits(count);
  return bits;
}

function skipToByte(): void {
  skipBits(-bitOffset & 7);
}

/** Makes the output at least this long. */
function growOutput(needed: number): void {
  check(needed <= outputLimit, 'output too long');
  output = resized(output, Math.min(2 * (needed + inputLength), outputLimit));
}

// ---- gzip and zlib ----

/** A gzip file is a series of members, each a header, DEFLATE data, and the output's CRC and size (RFC 1952 §2.2). */
function readGzip(): void {
  readGzipHeader();
  // Most files have one member, so their last four bytes are the output's size. A wrong guess costs only time.
  const statedSize = input.getUint32(inputLength - 4, true);
  output = resized(output, Math.min(statedSize, MAX_TRUSTED_RATIO * inputLength, outputLimit));
  do {
    const start = outputLength;
    readBlocks();
    const member = output.subarray(start, outputLength);
    skipBits(64);
    check(input.getInt32(position - 8, true) === crc32(member), 'invalid checksum');
    // The size is stored modulo 2^32, which is how `| 0` leaves it.
    check(input.getInt32(position - 4, true) === (member.length | 0), 'invalid checksum');
  } while (findNextMember());
}

/** ID1 ID2 CM FLG MTIME(4) XFL OS [XLEN(2) extra] [name 0] [comment 0] [CRC16(2)] (RFC 1952 §2.3) */
function readGzipHeader(): void {
  const start = position;
  check(readBits(24) === GZIP_MAGIC + (DEFLATE_METHOD << 16), 'invalid header');
  const flags = readBits(8);
  check(!(flags & RESERVED_FLAGS), 'invalid header');
  // The time, the compressor's effort and the system.
  skipBits(8 * 6);
  if (flags & HAS_EXTRA) skipBits(8 * readBits(16));
  if (flags & HAS_NAME) while (readBits(8));
  if (flags & HAS_COMMENT) while (readBits(8));
  const header = new Uint8Array(input.buffer, start, position - start);
  if (flags & HAS_HEADER_CRC) check(readBits(16) === (crc32(header) & 0xffff), 'invalid checksum');
}

/** Reads the next header, if there is one. What does not start like a member is other data, and is ignored. */
function findNextMember(): boolean {
  const memberEnd = position;
  while (position < inputLength && !(peekBits() & 0xff)) position++;
  const isAfterZeros = position > memberEnd;
  // A last byte that is half of the magic number is a member cut short.
  const magic = position + 1 === inputLength ? GZIP_MAGIC & 0xff : GZIP_MAGIC;
  if ((peekBits() & 0xffff) !== magic) return false;
  try {
    readGzipHeader();
    return true;
  } catch (error) {
    // Tapes and disks pad a file with zeros, and anything may lie after those.
    if (isAfterZeros) return false;
    throw error;
  }
}

/** CMF FLG, DEFLATE data, and the output's Adler-32 with its highest byte first (RFC 1950 §2.2). */
function readZlib(): void {
  const format = readBits(8);
  const flags = readBits(8);
  const isDeflate = (format & 0xf) === DEFLATE_METHOD && format >> 4 <= MAX_WINDOW_FIELD;
  check(isDeflate && (256 * format + flags) % 31 === 0, 'invalid header');
  check(!(flags & HAS_DICTIONARY), 'need dictionary');
  readBlocks();
  skipBits(32);
  check(input.getInt32(position - 4) === adler32(output.subarray(0, outputLength)), 'invalid checksum');
}

// ---- DEFLATE's blocks ----

/** @internal Reads blocks up to the one that is marked as the last, and stops at the next whole byte. */
export function readBlocks(): void {
  const streamStart = outputLength;
  for (let isLast = 0; !isLast;) {
    isLast = readBits(1);
    const type = readBits(2);
    check(type <= DYNAMIC, 'invalid data');
    if (type === STORED) readStoredBlock();
    else readSymbols(type === FIXED ? (fixedCodes ??= buildFixedCodes()) : readDynamicCodes(), streamStart);
  }
  skipToByte();
}

/** From the next whole byte: a length, its complement, and that many bytes (RFC 1951 §3.2.4). */
function readStoredBlock(): void {
  skipToByte();
  const length = readBits(16);
  check((length ^ readBits(16)) === 0xffff, 'invalid data');
  skipBits(8 * length);
  if (outputLength + length > output.length) growOutput(outputLength + length);
  output.set(new Uint8Array(input.buffer, position - length, length), outputLength);
  outputLength += length;
}

/**
 * Decodes the literals and matches of one block (RFC 1951 §3.2.5). Nearly all of the time is spent here, so it works on
 * local copies of the state, and reads its bits in line. It never asks whether input is left for a whole symbol: one
 * that reaches into the padding is found out on the next pass.
 */
function readSymbols([literalTable, distanceTable]: Codes, streamStart: number): void {
  const literalMask = literalTable.length - 1;
  const distanceMask = distanceTable.length - 1;
  let byte = position;
  let bit = bitOffset;
  let target = output;
  let targetView = viewOf(target);
  let written = outputLength;

  for (;;) {
    byte += bit >> 3;
    bit &= 7;
    check(byte < inputLength, 'unexpected end');
    const bits = input.getInt32(byte, true);
    const entry = literalTable[(bits >> bit) & literalMask];
    const symbol = entry >> SYMBOL_SHIFT;
    bit += entry & CODE_LENGTH_MASK;
    if (symbol < END_OF_BLOCK) {
      if (written === target.length) {
        growOutput(written + 1);
        targetView = viewOf((target = output));
      }
      target[written++] = symbol;
      continue;
    }
    if (symbol === END_OF_BLOCK) break;

    // A length symbol stands for a range, and extra bits choose from it. After the first eight symbols, each four have
    // one more extra bit than the four before. The last symbol breaks that pattern.
    //   range           0 ...  7    8    9   10   11   12 ...  27
    //   extra bits      0 ...  0    1    1    1    1    2 ...   5
    //   least length    3 ... 10   11   13   15   17   19 ... 227
    let length = MAX_MATCH_LENGTH;
    if (symbol < LAST_LENGTH_SYMBOL) {
      const range = symbol - FIRST_LENGTH_SYMBOL;
      const extraBits = (range >> 2) - +(range > 3);
      const extra = (bits >> bit) & ((1 << extraBits) - 1);
      length = MIN_MATCH_LENGTH + ((range - 4 * extraBits) << extraBits) + extra;
      bit += extraBits;
    }

    // Distances are alike, but their symbols come in twos.
    //   range           0 ... 3   4   5   6 ...    29
    //   extra bits      0 ... 0   1   1   2 ...    13
    //   least distance  1 ... 4   5   7   9 ... 24577
    const distanceEntry = distanceTable[(input.getInt32(byte + (bit >> 3), true) >> (bit & 7)) & distanceMask];
    const range = distanceEntry >> SYMBOL_SHIFT;
    check(symbol <= LAST_LENGTH_SYMBOL && range < DISTANCE_SYMBOLS, 'invalid data');
    bit += distanceEntry & CODE_LENGTH_MASK;
    const extraBits = (range >> 1) - +(range > 1);
    const extra = (input.getInt32(byte + (bit >> 3), true) >> (bit & 7)) & ((1 << extraBits) - 1);
    const distance = 1 + ((range - 2 * extraBits) << extraBits) + extra;
    bit += extraBits;
    check(distance <= written - streamStart, 'invalid data');

    const end = written + length;
    if (end > target.length) {
      growOutput(end);
      targetView = viewOf((target = output));
    }
    // A match may overlap itself: a distance of 1 repeats the last byte. From 4 on, it can be copied in words. What is
    // written past its end does no harm, since later output replaces it.
    if (distance >= 4 && end + 8 <= target.length) {
      for (; written < end; written += 8) {
        targetView.setInt32(written, targetView.getInt32(written - distance, true), true);
        targetView.setInt32(written + 4, targetView.getInt32(written + 4 - distance, true), true);
      }
    } else {
      for (; written < end; written++) target[written] = target[written - distance];
    }
    written = end;
  }

  position = byte;
  bitOffset = bit;
  outputLength = written;
  // The end of the block may have been made up of padding.
  skipBits(0);
}

// ---- Huffman codes ----

/** The tables of a block's two codes. */
type Codes = [literals: Uint16Array, distances: Uint16Array];

let fixedCodes: Codes | undefined;
/** Every dynamic block builds its tables here. A block can be 12 bytes long, so it must not cost 128 KiB of new ones. */
const LITERAL_SPACE = /* @__PURE__ */ new Uint16Array(1 << MAX_CODE_LENGTH);
const DISTANCE_SPACE = /* @__PURE__ */ new Uint16Array(1 << MAX_CODE_LENGTH);

/**
 * Builds a code's table in `space`, from the length of each symbol's codeword, which is 0 for none. The lengths are
 * enough, since codewords are given out in order of length, and then of symbol (RFC 1951 §3.2.2).
 */
function buildTable(lengths: number[], space: Uint16Array): Uint16Array {
  const longest = Math.max(...lengths);
  let size = 1;
  let codeword = 0;
  space[0] = NO_CODEWORD;
  for (let length = 1; length <= longest; length++) {
    // The table so far, twice over, serves the shorter codewords whatever the next bit is.
    space.copyWithin(size, 0, size);
    size *= 2;
    codeword *= 2;
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] !== length) continue;
      // A codeword is sent highest bit first, so its index is the codeword backwards (RFC 1951 §3.1.1).
      let index = 0;
      for (let i = 0; i < length; i++) index = (index << 1) | ((codeword >> i) & 1);
      space[index] = (symbol << SYMBOL_SHIFT) | length;
      codeword++;
    }
  }
  // The codewords must use up all values, and no more. Only a code with one symbol or none may leave some over.
  check(codeword === size || (codeword < size && longest <= 1), 'invalid data');
  return space.subarray(0, size);
}

/** RFC 1951 §3.2.6. Each code has two symbols more than its alphabet, which only fill it up. */
function buildFixedCodes(): Codes {
  return [
    buildTable(Array<number>(288).fill(8).fill(9, 144, 256).fill(7, 256, 280), LITERAL_SPACE).slice(),
    buildTable(Array<number>(32).fill(5), DISTANCE_SPACE).slice(),
  ];
}

/** The order in which the code-length code's own lengths are sent: the likeliest to be needed come first. */
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** A dynamic block starts with the lengths of its two codes, which are themselves in a code (RFC 1951 §3.2.7). */
function readDynamicCodes(): Codes {
  const literalCount = FIRST_LENGTH_SYMBOL + readBits(5);
  const distanceCount = 1 + readBits(5);
  const codeLengthCount = 4 + readBits(4);
  const codeLengths = Array<number>(CODE_LENGTH_SYMBOLS).fill(0);
  for (let i = 0; i < codeLengthCount; i++) codeLengths[CODE_LENGTH_ORDER[i]] = readBits(3);
  const table = buildTable(codeLengths, LITERAL_SPACE);

  // The two codes' lengths are one sequence, so a run may cross from one into the other.
  const lengths: number[] = [];
  const addRun = (length: number, count: number): void => {
    // This fails for bits that are no codeword, and for a repeat with no length before it.
    check(length <= MAX_CODE_LENGTH, 'invalid data');
    while (count--) lengths.push(length);
  };
  while (lengths.length < literalCount + distanceCount) {
    const entry = table[peekBits() & (table.length - 1)];
    const symbol = entry >> SYMBOL_SHIFT;
    skipBits(entry & CODE_LENGTH_MASK);
    if (symbol === REPEAT_LAST) addRun(lengths[lengths.length - 1], 3 + readBits(2));
    else if (symbol === FEW_ZEROS) addRun(0, 3 + readBits(3));
    else if (symbol === MANY_ZEROS) addRun(0, 11 + readBits(7));
    else addRun(symbol, 1);
  }
  const fitsAlphabets = literalCount <= LAST_LENGTH_SYMBOL + 1 && distanceCount <= DISTANCE_SYMBOLS;
  check(fitsAlphabets && lengths.length === literalCount + distanceCount, 'invalid data');
  return [
    buildTable(lengths.slice(0, literalCount), LITERAL_SPACE),
    buildTable(lengths.slice(literalCount), DISTANCE_SPACE),
  ];
}

// ---- Checksums ----

/** At `256 * n + byte`: what that byte adds to the CRC if `n` more bytes follow it. */
const CRC_TABLE = /* @__PURE__ */ buildCrcTable();

function buildCrcTable(): Int32Array {
  const table = new Int32Array(256 * 8);
  for (let i = 0; i < table.length; i++) {
    let crc = table[i - 256] ?? i;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ ((crc & 1) * CRC_POLYNOMIAL);
    table[i] = crc;
  }
  return table;
}

/** @internal The CRC-32 as a signed number (RFC 1952 §8), taken eight bytes at a time. */
export function crc32(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let crc = -1;
  let i = 0;
  for (; i + 8 <= bytes.length; i += 8) {
    crc = crcOfWord(crc ^ view.getInt32(i, true), 256 * 4) ^ crcOfWord(view.getInt32(i + 4, true), 0);
  }
  for (; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

/** What four bytes add to the CRC, by the four rows of the table from `row` on. */
const crcOfWord = (word: number, row: number): number =>
  CRC_TABLE[row + 768 + (word & 0xff)] ^
  CRC_TABLE[row + 512 + ((word >>> 8) & 0xff)] ^
  CRC_TABLE[row + 256 + ((word >>> 16) & 0xff)] ^
  CRC_TABLE[row + (word >>> 24)];

/** The Adler-32 as a signed number: the sum of the bytes, and the sum of those sums (RFC 1950 §8.2). */
function adler32(bytes: Uint8Array): number {
  let sum = 1;
  let sumOfSums = 0;
  for (let i = 0; i < bytes.length;) {
    for (const end = Math.min(i + ADLER_RUN, bytes.length); i < end; i++) sumOfSums += sum += bytes[i];
    sum %= ADLER_MODULUS;
    sumOfSums %= ADLER_MODULUS;
  }
  return (sumOfSums << 16) | sum;
}

// ---- Arguments, arrays and errors ----

/** @internal The bytes of a buffer or of a view, uncopied. They may come from another realm. */
export function toBytes(data: Partial<ArrayBufferView>): Uint8Array {
  return new Uint8Array(data.buffer ?? (data as ArrayBuffer), data.byteOffset, data.byteLength ?? refuse('data'));
}

/** @internal Checks the options, and returns the most output that they allow. */
export function limitOf(options: DecodeOptions | null | undefined, otherName?: string): number {
  const limit = options?.maxOutputBytes ?? DEFAULT_LIMIT;
  for (const name in options) if (name !== 'maxOutputBytes' && name !== otherName) refuse(name);
  if (typeof options === 'function' || limit < 0 || limit !== Math.floor(limit)) refuse('options');
  return limit;
}

function refuse(argument: string): never {
  throw new TypeError('invalid ' + argument);
}

/** @internal A copy of `bytes` at the start of a new array. */
export function resized(bytes: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  try {
    const copy = new Uint8Array(length);
    copy.set(bytes);
    return copy;
  } catch {
    throw new Error('out of memory');
  }
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset);
}

/** @internal */
export function check(isRight: unknown, message: string): asserts isRight {
  if (!isRight) throw new Error(message);
}
