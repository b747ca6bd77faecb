// The gzip (RFC 1952) and zlib (RFC 1950) wrappers round DEFLATE data.
import { crc32 } from 'node:zlib';
import { type Bytes, concat, littleEndian, toBytes } from './data.js';
import type { Stream } from './stream.js';

export interface GzipFields {
  method?: number;
  /** Flag bits besides those that the optional fields imply. */
  flags?: number;
  mtime?: number;
  extraFlags?: number;
  os?: number;
  extra?: Bytes;
  name?: Bytes;
  comment?: Bytes;
  headerCrc?: boolean;
  /** ISIZE, if it is not to be the size of the content. */
  size?: number;
}

/** The parts of a gzip header in order, by their names in RFC 1952. */
export function gzipHeaderParts(fields: GzipFields): [name: string, bytes: Bytes][] {
  const { method = 8, flags = 0, mtime = 0, extraFlags = 0, os = 255, extra, name, comment, headerCrc } = fields;
  const present = [headerCrc, extra !== undefined, name !== undefined, comment !== undefined];
  const parts: [string, Bytes][] = [
    ['ID1', [0x1f]],
    ['ID2', [0x8b]],
    ['CM', [method]],
    ['FLG', [present.reduce((bits, isSet, index) => (isSet ? bits | (2 << index) : bits), flags)]],
    ['MTIME', littleEndian(mtime, 4)],
    ['XFL', [extraFlags]],
    ['OS', [os]],
  ];
  if (extra !== undefined) parts.push(['XLEN', littleEndian(extra.length, 2)], ['extra field', extra]);
  if (name !== undefined) parts.push(['name', concat(name, [0])]);
  if (comment !== undefined) parts.push(['comment', concat(comment, [0])]);
  if (headerCrc) parts.push(['CRC16', littleEndian(crc32(concat(...parts.map(([, bytes]) => bytes))), 2)]);
  return parts;
}

export function gzipHeader(fields: GzipFields = {}): Buffer {
  return concat(...gzipHeaderParts(fields).map(([, bytes]) => bytes));
}

/** One subfield of the extra field. */
export function subfield(id: string, data: Bytes): Buffer {
  return concat(id, littleEndian(data.length, 2), data);
}

/**
 * One gzip member. The trailer of a broken stream suits a decoder that passes over the fault as `content` has it, so
 * that for this decoder the CRC does not do the work of a missing check. A cut stream gets no trailer.
 */
export function gzip(raw: Stream, fields: GzipFields = {}): Stream {
  const trailer = concat(littleEndian(crc32(raw.content), 4), littleEndian(fields.size ?? raw.content.length, 4));
  return { ...raw, format: 'gzip', bytes: concat(gzipHeader(fields), raw.bytes, unlessCut(raw, trailer)) };
}

/** Members in a row. Only the last may be damaged. */
export function members(...list: Stream[]): Stream {
  return {
    ...list[list.length - 1],
    bytes: Buffer.concat(list.map(({ bytes }) => bytes)),
    content: Buffer.concat(list.map(({ content }) => content)),
  };
}

export interface ZlibFields {
  method?: number;
  /** The base-2 logarithm of the window size. */
  windowBits?: number;
  level?: number;
}

/** A zlib stream. It names a dictionary if `raw` has one. */
export function zlib(raw: Stream, { method = 8, windowBits = 15, level = 2 }: ZlibFields = {}): Stream {
  const header = ((windowBits - 8) << 12) | (method << 8) | (level << 6) | (raw.dictionary ? 0x20 : 0);
  const check = (31 - (header % 31)) % 31;
  const dictionaryId = raw.dictionary ? adler32(raw.dictionary) : [];
  const trailer = unlessCut(raw, adler32(raw.content));
  return { ...raw, format: 'zlib', bytes: concat(bigEndian(header + check, 2), dictionaryId, raw.bytes, trailer) };
}

function adler32(data: Buffer): Buffer {
  let [low, high] = [1, 0];
  for (const byte of data) {
    low = (low + byte) % 65_521;
    high = (high + low) % 65_521;
  }
  return concat(bigEndian(high, 2), bigEndian(low, 2));
}

function bigEndian(value: number, byteCount: number): Buffer {
  return toBytes(littleEndian(value, byteCount).reverse());
}

function unlessCut(raw: Stream, trailer: Buffer): Bytes {
  return raw.meaningless === 'cut' ? [] : trailer;
}
