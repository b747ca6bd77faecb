// Guesses where, in the workspace's input, decoding could start. A wrong guess costs only time.
import { Deflate } from '../../format/deflate.js';
import { BareGzipParser, Place } from '../../gzip/bare-gzip-parser.js';
import { Gzip, GzipFlag } from '../../gzip/header.js';
import { readDynamicHeader } from '../../inflate/core/dynamic-header.js';
import { BYTES, OWN_DISTANCES, OWN_LITERALS, readerAt, VIEW } from './marker-workspace.js';

/** These bound the time that any input can cost. */
const enum Search {
  /** Encoders' blocks are nearly all shorter. */
  MaxLength = 1 << 18,
  /** Random data has about 800 in that length. */
  MaxBlockHeaders = 1024,
  MaxMemberHeaders = 4,
  MaxMemberHeaderLength = 4096,
}

const enum Header {
  /** BFINAL, BTYPE, HLIT and HDIST come before HCLEN. */
  CountOffset = 13,
  CountBits = 4,
  /** A complete code-length code covers this many values of its longest code. */
  CodeSpace = 1 << Deflate.MaxCodeLengthCodeLength,
}

/** For each four lengths of three bits: how much of the code space their codes cover. */
const COVERED = /* @__PURE__ */ coverages();

export interface Start {
  readonly bit: number;
  /** Whether it follows a gzip header, and so needs no window. */
  readonly isMember: boolean;
}

/** The first likely start of a block in the first `searchLength` bytes, of an input of `length`. */
export function findStart(length: number, searchLength: number, findsMembers: boolean): Start | undefined {
  const end = Math.min(searchLength, length, Search.MaxLength);
  // A little at a time, so that neither search goes far past what the other finds.
  const tries = { blocks: Search.MaxBlockHeaders, members: findsMembers ? Search.MaxMemberHeaders : 0 };
  for (let from = 0; from < end; from += Search.MaxMemberHeaderLength) {
    const to = Math.min(from + Search.MaxMemberHeaderLength, end);
    const member = findMember(from, to, length, tries);
    const bit = findBlock(from, member?.header ?? to, length, tries);
    if (bit >= 0) return { bit, isMember: false };
    if (member) return { bit: 8 * member.body, isMember: true };
  }
  return undefined;
}

function findMember(
  from: number,
  to: number,
  length: number,
  tries: { members: number },
): { header: number; body: number } | undefined {
  const magic = Gzip.Magic | (Gzip.DeflateMethod << 16);
  const mask = 0xffffff | (GzipFlag.Reserved << 24);
  for (let header = from; header < to && tries.members > 0; header++) {
    if ((VIEW.getInt32(header, true) & mask) !== magic) continue;
    tries.members--;
    const body = skipHeader(header, Math.min(header + Search.MaxMemberHeaderLength, length));
    if (body >= 0) return { header, body };
  }
  return undefined;
}

/** Where the gzip header at `position` ends, or -1 if there is none that does so by `end`. */
function skipHeader(position: number, end: number): number {
  const parser = new BareGzipParser('strict', false, GzipFlag.Reserved);
  try {
    while (position < end && parser.needsInput()) parser.accept(BYTES[position++]);
  } catch {
    return -1;
  }
  return parser.place === Place.Body ? position : -1;
}

/**
 * The first bit of the bytes `[from, to)` that starts a valid dynamic block, other than a last one; or -1. Stored and
 * fixed blocks have too little in their headers to be told from chance.
 */
function findBlock(from: number, to: number, length: number, tries: { blocks: number }): number {
  for (let byte = from; byte < to && tries.blocks > 0; byte += 2) {
    // Sixteen places at once. The bits 0, 0, 1 are BFINAL and BTYPE, and neither HLIT nor HDIST may be 30 or 31.
    const bits = VIEW.getInt32(byte, true);
    const fourOnes = bits & (bits >> 1) & (bits >> 2) & (bits >> 3);
    let places = ~bits & ~(bits >> 1) & (bits >> 2) & ~(fourOnes >> 4) & ~(fourOnes >> 9) & 0xffff;
    for (; places !== 0; places &= places - 1) {
      const bit = 8 * byte + 31 - Math.clz32(places & -places);
      if (!hasCompleteCode(bit + Header.CountOffset)) continue;
      tries.blocks--;
      if (isDynamicHeader(bit + 3, length)) return bit;
    }
  }
  return -1;
}

/** Whether the code-length code, whose count of lengths is at `bit`, is exactly complete. */
function hasCompleteCode(bit: number): boolean {
  let left = 3 * (Deflate.MinCodeLengthSymbols + (peek(bit) & 0xf));
  let covered = 0;
  for (bit += Header.CountBits; left > 0 && covered <= Header.CodeSpace; left -= 24, bit += 24) {
    const lengths = peek(bit) & ~(-1 << Math.min(left, 24));
    covered += COVERED[lengths & 0xfff] + COVERED[lengths >> 12];
  }
  return covered === Header.CodeSpace;
}

function isDynamicHeader(bit: number, length: number): boolean {
  const reader = readerAt(bit, length);
  const fault = readDynamicHeader(reader, OWN_LITERALS, OWN_DISTANCES, Deflate.MaxDistanceSymbols);
  return !fault && reader.position <= reader.end;
}

/** The low 25 bits are those from `bit` on. */
function peek(bit: number): number {
  return VIEW.getInt32(bit >> 3, true) >> (bit & 7);
}

function coverages(): Uint16Array {
  const covered = new Uint16Array(1 << 12);
  for (let i = 1; i < covered.length; i++) covered[i] = covered[i >> 3] + (i & 7 && Header.CodeSpace >> (i & 7));
  return covered;
}
