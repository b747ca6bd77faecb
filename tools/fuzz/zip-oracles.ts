// What an archive or a manifest should give, worked out without jinflate.
import { isUtf8 } from 'node:buffer';
import zlib from 'node:zlib';
import { nodeOutcome } from '../shared/oracles.js';

const CUT = 'EOFException: ';
const SEE_ZIP64 = 0xffffffff;

const readLong = (bytes: Buffer, at: number): number => Number(bytes.readBigInt64LE(at));

/** The data of the whole Zip64 blocks in an extra field. */
function zip64Blocks(extra: Buffer): Buffer[] {
  const blocks = [];
  for (let at = 0, end; at + 4 < extra.length; at = end) {
    end = at + 4 + extra.readUInt16LE(at + 2);
    if (end <= extra.length && extra.readUInt16LE(at) === 1) blocks.push(extra.subarray(at + 4, end));
  }
  return blocks;
}

/** The entry that `bytes` starts with, as a line of a listing, and its length; or what is wrong with it. */
function modelEntry(bytes: Buffer): { line: string; length: number } | string {
  const [flags, method, nameLength, extraLength] = [6, 8, 26, 28].map((at) => bytes.readUInt16LE(at));
  let [crc, compressedSize, size] = [14, 18, 22].map((at) => bytes.readUInt32LE(at));
  const name = bytes.subarray(30, 30 + nameLength);
  let length = 30 + nameLength + extraLength;
  if (name.length < nameLength) return CUT;
  if (!isUtf8(name)) return 'ZipException: invalid LOC header (bad entry name)';
  if (flags & 1) return 'ZipException: encrypted ZIP entry not supported';
  if (flags & 8 && method !== 8) return 'ZipException: only DEFLATED entries can have EXT descriptor';
  if (length > bytes.length) return CUT;
  if (46 + `${name}`.length + extraLength > 0xffff) return 'IllegalArgumentException: invalid extra field length';
  if (method !== 0 && method !== 8) return 'ZipException: invalid compression method';

  const wide = [size, compressedSize].includes(SEE_ZIP64) ? zip64Blocks(bytes.subarray(30 + nameLength, length)) : [];
  for (const block of wide) if (block.length >= 16) [size, compressedSize] = [readLong(block, 0), readLong(block, 8)];

  let output: Uint8Array = bytes.subarray(length, length + Math.max(size, 0));
  if (method === 0) {
    if (output.length < size) return 'ZipException: unexpected EOF';
    if (output.length === 0) crc = 0;
    length += output.length;
  } else {
    const { error, bytesRead = 0, ...body } = nodeOutcome(bytes.subarray(length), true);
    if (error) return error;
    output = body.output;
    length += bytesRead;
    if (flags & 8) {
      const width = wide.length > 0 ? 8 : 4;
      if (length + 8 + 2 * width > bytes.length) return CUT;
      if (bytes.readUInt32LE(length) === 0x08074b50) length += 4;
      const read = (at: number): number => (width === 8 ? readLong(bytes, at) : bytes.readUInt32LE(at));
      [crc, compressedSize, size] = [bytes.readUInt32LE(length), read(length + 4), read(length + 4 + width)];
      length += 4 + 2 * width;
    }
    const lie = (what: string, claim: number, truth: number): string =>
      `ZipException: invalid entry ${what} (expected ${claim} but got ${truth} bytes)`;
    if (size !== output.length) return lie('size', size, output.length);
    if (compressedSize !== bytesRead) return lie('compressed size', compressedSize, bytesRead);
  }
  const actualCrc = zlib.crc32(output);
  if (crc === actualCrc) return { line: `${name} ${output.length} ${crc}`, length };
  return `ZipException: invalid entry CRC (expected 0x${crc.toString(16)} but got 0x${actualCrc.toString(16)})`;
}

/** What reading an archive by its local headers gives: each entry's name, length and CRC, and last any failure. */
export function modelZipStream(rest: Buffer): string[] {
  const listing = [];
  while (rest.length >= 30 && rest.readUInt32LE(0) === 0x04034b50) {
    const entry = modelEntry(rest);
    if (typeof entry === 'string') return [...listing, entry];
    listing.push(entry.line);
    rest = rest.subarray(entry.length);
  }
  return listing;
}

/** As Java decodes it. Unlike Node, that replaces an encoded surrogate once, and not byte by byte. */
function decode(text: string): string {
  return Buffer.from(text.replace(/\xed[\xa0-\xbf][\x80-\xbf]?/g, '\xff'), 'latin1').toString();
}

/** A manifest's sections, with `null` for the main one and lower-case keys, or `undefined` if it is malformed. */
export function modelManifest(bytes: Buffer): Map<string | null, Map<string, string>> | undefined {
  const text = bytes.toString('latin1').replace(/\r\n?/g, '\n');
  if (/[^\n]{512}/.test(text)) return undefined;
  let section: Map<string, string> | undefined = new Map();
  const sections = new Map<string | null, Map<string, string>>([[null, section]]);
  for (const [folded] of text.matchAll(/\n|[^\n]+(\n [^\n]*)*\n?/g)) {
    const first = /^[^\n]*\n/.exec(folded)?.[0];
    if (first === '\n') section = undefined;
    if (first === '\n' || first === undefined) continue;
    if (!(section ? /^(?! )[^:]*: / : /^name: /i).test(first)) return undefined;
    // What the end of the text cuts short is dropped.
    if (!folded.endsWith('\n')) break;
    const colon = first.indexOf(':');
    const [key, value] = [first.slice(0, colon), decode(folded.slice(colon + 2).replace(/\n ?/g, ''))];
    if (!/^[\w-]{1,70}$/.test(key)) return undefined;
    if (section) section.set(key.toLowerCase(), value);
    else sections.set(value, (section = sections.get(value) ?? new Map()));
  }
  return sections;
}
