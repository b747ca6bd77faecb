// What a gzip member has around its DEFLATE data (RFC 1952 §2.3).
import { crc32 } from '../checksum/crc32-update.js';
import type { Framing } from '../deflate/core/framing.js';
import { toBytes } from '../io/arguments.js';
import { type BinaryData, concatenate } from '../io/bytes.js';
import { encodeLatin1, encodeUtf8 } from '../io/text/encode-utf8.js';
import { Gzip, GzipFlag } from './header.js';
import { withoutSubfields } from './subfields.js';

/** The fields of a gzip header to write. A header that was read will do. `null` leaves a field out. */
export interface GzipHeaderOptions {
  /** The original file's name, in ISO-8859-1. */
  name?: string | null;
  /** The name in any script. It is written as UTF-8, if there is no `name`. */
  fileName?: string | null;
  /** A comment, in ISO-8859-1. */
  comment?: string | null;
  /**
   * The extra field, without its length: at most 65,535 bytes. A header that was read loses BGZF's `BC` and dictzip's
   * `RA`, which hold sizes of the old member's compressed data.
   */
  extra?: BinaryData | null;
  /** The original file's time, in whole seconds since 1970. */
  mtime?: number | null;
  /** @internal XFL, which tells how hard the compressor tried. */
  extraFlags?: number;
  /** @internal OS. It is not `os`, so that a header that was read does not speak for this writer. */
  system?: number;
}

const enum Os {
  Unknown = 255,
}

function littleEndian(value: number): number[] {
  return [value, value >> 8, value >> 16, value >> 24];
}

function checkField(isRight: boolean, field: string, rule: string): void {
  if (!isRight) throw new TypeError(`${field} must be ${rule}`);
}

/** The text and its closing NUL, once it has been checked for the characters that do not fit. */
function terminated(field: string, text: unknown, misfit: RegExp, charset: string): string {
  checkField(typeof text === 'string' && !misfit.test(text), field, `a string in ${charset} with no NUL`);
  return `${text}\0`;
}

function latin1(field: string, text: unknown): Uint8Array {
  return encodeLatin1(terminated(field, text, /[\0\u0100-\uffff]/, 'ISO-8859-1'));
}

/** ID1 ID2 CM FLG MTIME(4) XFL OS [XLEN(2) extra] [name 0] [comment 0]. With no fields, these are the JDK's ten bytes. */
export function gzipHeader(header: GzipHeaderOptions): Uint8Array {
  const { name, fileName, comment, extra, extraFlags = 0, system = Os.Unknown } = header;
  const fields = [];
  let flags = 0;
  const mtime = header.mtime ?? 0;
  checkField(typeof mtime === 'number' && mtime === mtime >>> 0, 'mtime', 'seconds, an integer from 0 to 2^32 - 1');
  if (extra != null) {
    const isRead = 'offset' in header;
    const bytes = isRead ? withoutSubfields(toBytes(extra), /BC|RA/) : toBytes(extra);
    checkField(bytes.length <= 0xffff, 'extra', 'at most 65535 bytes');
    flags |= GzipFlag.Extra;
    fields.push(Uint8Array.of(bytes.length, bytes.length >> 8), bytes);
  }
  if ((name ?? fileName) != null) {
    flags |= GzipFlag.Name;
    fields.push(
      name == null ? encodeUtf8(terminated('fileName', fileName, /[\0\p{Cs}]/u, 'UTF-8')) : latin1('name', name),
    );
  }
  if (comment != null) {
    flags |= GzipFlag.Comment;
    fields.push(latin1('comment', comment));
  }
  const start = [Gzip.Magic, Gzip.Magic >> 8, Gzip.DeflateMethod, flags, ...littleEndian(mtime), extraFlags, system];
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
