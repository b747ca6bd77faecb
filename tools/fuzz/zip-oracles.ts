// What an archive or a manifest should give, worked out without jinflate.
import { ok } from 'node:assert';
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

/** An entry as the central directory leads to it. */
export interface ListedModel {
  name: string;
  size: number;
  crc: number;
  /** `undefined` if it cannot be read. */
  data: Uint8Array | undefined;
}

/** Where the directory lies, and how much precedes the archive. Reading out of bounds throws, and so refuses it. */
function modelEnd(bytes: Buffer): { directory: Buffer; prefix: number } {
  const startsWith = (at: number, signature: string): boolean =>
    at >= 0 && bytes.toString('latin1', at, at + 4) === signature;
  let end = bytes.length - 22;
  for (; ; end--) {
    if (bytes.readUInt32LE(end) !== 0x06054b50) continue;
    const start = end - bytes.readUInt32LE(end + 12);
    const commentEnd = end + 22 + bytes.readUInt16LE(end + 20);
    if (commentEnd === bytes.length) break;
    if (!startsWith(start, 'PK\x01\x02') || !startsWith(start - bytes.readUInt32LE(end + 16), 'PK\x03\x04')) continue;
    ok(commentEnd < bytes.length);
    break;
  }
  if (end === 0) return { directory: Buffer.alloc(0), prefix: 0 };

  let fields = [bytes.readUInt16LE(end + 10), bytes.readUInt32LE(end + 12), bytes.readUInt32LE(end + 16)];
  const twin = startsWith(end - 20, 'PK\x06\x07') ? readLong(bytes, end - 12) : -1;
  if (startsWith(twin, 'PK\x06\x06') && twin + 56 <= bytes.length) {
    const wide = [32, 40, 48].map((at) => readLong(bytes, twin + at));
    if (fields.every((field, i) => field === wide[i] || field === (i ? SEE_ZIP64 : 0xffff)))
      [fields, end] = [wide, twin];
  }
  const [count, length, offset] = fields;
  const prefix = end - length - offset;
  ok(length <= end && prefix >= 0 && prefix < 2 ** 63 && count >= 0 && 46 * count <= length);
  return { directory: bytes.subarray(end - length, end), prefix };
}

function modelData(bytes: Buffer, header: number, method: number, length: number): Uint8Array | undefined {
  if (header + 30 > bytes.length || bytes.readUInt32LE(header) !== 0x04034b50) return undefined;
  const data = bytes
    .subarray(header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28))
    .subarray(0, length);
  if (method === 0) return data;
  // The JDK adds a zero byte.
  const { error, output } = nodeOutcome(Buffer.concat([data, Buffer.of(0)]), true);
  return error ? undefined : output;
}

function* modelRecords(bytes: Buffer): Iterable<ListedModel> {
  const { directory, prefix } = modelEnd(bytes);
  for (let rest = directory; rest.length > 0;) {
    const [flags, method, nameLength, extraLength, commentLength, disk] = [8, 10, 28, 30, 32, 34].map((at) =>
      rest.readUInt16LE(at),
    );
    const fields = [24, 20, 42].map((at) => rest.readUInt32LE(at));
    const [extraStart, commentStart] = [46 + nameLength, 46 + nameLength + extraLength];
    const end = commentStart + commentLength;
    const name = rest.subarray(46, extraStart);
    ok(rest.readUInt32LE(0) === 0x02014b50 && !(flags & 1) && (method === 0 || method === 8));
    ok(end <= Math.min(rest.length, 0xffff) && isUtf8(name) && isUtf8(rest.subarray(commentStart, end)));

    const wide = [0, 1, 2].filter((i) => fields[i] === SEE_ZIP64);
    const wideLength = 8 * wide.length + (disk === 0xffff ? 4 : 0);
    ok(extraLength > 0 || wideLength === 0);
    for (let at = extraStart, next; at + 4 <= commentStart; at = next) {
      next = at + 4 + rest.readUInt16LE(at + 2);
      ok(next <= commentStart);
      if (rest.readUInt16LE(at) !== 1) continue;
      ok(next - at - 4 === wideLength);
      wide.forEach((field, i) => ok((fields[field] = readLong(rest, at + 4 + 8 * i)) >= 0));
    }
    const [size, compressedSize, offset] = fields;
    yield {
      name: `${name}`,
      size,
      crc: rest.readUInt32LE(16),
      data: modelData(bytes, prefix + offset, method, compressedSize),
    };
    rest = rest.subarray(end);
  }
}

/** What reading an archive by its central directory gives in the JDK, or `undefined` if it is refused. */
export function modelZipFile(bytes: Buffer): ListedModel[] | undefined {
  try {
    return [...modelRecords(bytes)];
  } catch {
    return undefined;
  }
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
