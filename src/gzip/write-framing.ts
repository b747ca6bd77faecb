// What a gzip member has around its DEFLATE data (RFC 1952 §2.3).
import { crc32 } from '../checksum/crc32-update.js';
import type { Framing } from '../deflate/core/framing.js';
import { toBytes } from '../io/arguments.js';
import { type BinaryData, concatenate } from '../io/bytes.js';
import { encodeUtf8 } from '../io/text/encode-utf8.js';
import { Gzip, GzipFlag } from './header.js';

/** The fields of a gzip header to write. A header that was read will do. `null` leaves a field out. */
export interface GzipHeaderOptions {
  /** The original file's name, in ISO-8859-1. */
  name?: string | null;
  /** The name in any script. It is written as UTF-8, if there is no `name`. */
  fileName?: string | null;
  /** A comment, in ISO-8859-1. */
  comment?: string | null;
  /** The extra field, without its length: at most 65,535 bytes. */
  extra?: BinaryData | null;
  /** The original file's time, in whole seconds since 1970. */
  mtime?: number | null;
}

const UNKNOWN_OS = 255;

function littleEndian(value: number): number[] {
  return [value, value >> 8, value >> 16, value >> 24];
}

function checkField(isRight: boolean, field: string, rule: string): void {
  if (!isRight) throw new TypeError(`${field} must be ${rule}`);
}

function latin1(field: string, text: string): Uint8Array {
  // eslint-disable-next-line no-control-regex
  checkField(typeof text === 'string' && !/[^\x01-\xff]/.test(text), field, 'a string in ISO-8859-1, with no NUL');
  return new Uint8Array(text.length + 1).map((_, i) => text.charCodeAt(i));
}

function utf8(field: string, text: string): Uint8Array {
  checkField(typeof text === 'string' && !/[\0\p{Cs}]/u.test(text), field, 'a well-formed string with no NUL');
  return encodeUtf8(text + '\0');
}

/** ID1 ID2 CM FLG MTIME(4) XFL OS [XLEN(2) extra] [name 0] [comment 0]. With no fields, these are the JDK's ten bytes. */
export function gzipHeader({ name, fileName, comment, extra, mtime }: GzipHeaderOptions = {}): Uint8Array {
  const fields = [];
  let flags = 0;
  mtime ??= 0;
  checkField(typeof mtime === 'number' && mtime === mtime >>> 0, 'mtime', 'whole seconds, below 2^32');
  if (extra != null) {
    const bytes = toBytes(extra);
    checkField(bytes.length <= 0xffff, 'extra', 'at most 65535 bytes');
    flags |= GzipFlag.Extra;
    fields.push(Uint8Array.of(bytes.length, bytes.length >> 8), bytes);
  }
  if ((name ?? fileName) != null) {
    flags |= GzipFlag.Name;
    fields.push(name == null ? utf8('fileName', fileName as string) : latin1('name', name));
  }
  if (comment != null) {
    flags |= GzipFlag.Comment;
    fields.push(latin1('comment', comment));
  }
  const start = [Gzip.Magic, Gzip.Magic >> 8, Gzip.DeflateMethod, flags, ...littleEndian(mtime), 0, UNKNOWN_OS];
  return concatenate([new Uint8Array(start), ...fields]);
}

/** CRC32(4) ISIZE(4). ISIZE is the size modulo 2^32. */
export function gzipTrailer(crc: number, size: number): Uint8Array {
  return new Uint8Array([...littleEndian(crc), ...littleEndian(size)]);
}

/** Frames one member. The header is checked at once. */
export function gzipFraming(fields: GzipHeaderOptions): Framing {
  checkField(typeof fields === 'object', 'header', 'an object');
  const header = gzipHeader(fields);
  let crc = 0;
  let size = 0;
  return {
    header: () => header,
    update(bytes) {
      crc = crc32(crc, bytes, 0, bytes.length);
      size += bytes.length;
    },
    trailer: () => gzipTrailer(crc, size),
  };
}
