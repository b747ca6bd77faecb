// Names and comments, which an archive may hold in any charset without saying which.
import { crc32, crc32OfByte } from '../../checksum/crc32-update.js';
import { ZipException } from '../../io/exceptions.js';
import { CP437 } from '../../io/text/single-byte.js';
import { UTF_8 } from '../../io/text/utf8.js';
import { Tag, wholeBlocksOf } from './extra-field.js';
import { Flag, int32 } from './layout.js';
import { type Rules, unzipHint } from './rules.js';

/** Info-ZIP's Unicode path and comment (§4.6.8, §4.6.9): version 1, the CRC of the header's own text, then UTF-8. */
const enum Unicode {
  Crc = 1,
  Text = 5,
}

const enum Separator {
  Slash = 0x2f,
  Backslash = 0x5c,
}

const FIRST_NON_ASCII = 0x80;
const MAX_QUOTED_LENGTH = 200;

/** A name or comment, or `null` if it is malformed. `tag` is that of the block of `extra` that may stand in for it. */
export function decodeText(bytes: Uint8Array, flags: number, extra: Uint8Array, tag: Tag, rules: Rules): string | null {
  const isFlagged = (flags & Flag.Utf8) !== 0;
  const charset = isFlagged ? null : rules.charset;
  if (!rules.isUnzip) return (charset ?? UTF_8).decodeStrict(bytes);
  const unicode = isFlagged || extra.length === 0 ? null : unicodeText(bytes, extra, tag);
  return unicode ?? (charset ? charset.decodeStrict(bytes) : (UTF_8.decodeStrict(bytes) ?? CP437.decodeStrict(bytes)));
}

function unicodeText(bytes: Uint8Array, extra: Uint8Array, tag: Tag): string | null {
  const block = wholeBlocksOf(extra).find((block) => block.tag === tag);
  if (!block || block.end - block.start < Unicode.Text || extra[block.start] !== 1) return null;
  // The CRC differs if a tool that does not know the block has renamed the entry.
  if (int32(extra, block.start + Unicode.Crc) !== crc32(0, bytes, 0, bytes.length)) return null;
  // An empty block says that the header's own text is UTF-8.
  const text = extra.subarray(block.start + Unicode.Text, block.end);
  return UTF_8.decodeStrict(text.length > 0 ? text : bytes);
}

/** An entry's name. `mayBeFromDos` says that a backslash in it may stand between folders. */
export function decodeName(
  bytes: Uint8Array,
  flags: number,
  extra: Uint8Array,
  mayBeFromDos: boolean,
  rules: Rules,
): string | null {
  const name = decodeText(bytes, flags, extra, Tag.UnicodePath, rules);
  if (name === null || !rules.isUnzip || !mayBeFromDos || !name.includes('\\')) return name;
  // In Shift_JIS or Big5, which may be what was taken for cp437, a backslash's byte can be half of a character.
  const isGuessed = !rules.charset && UTF_8.decodeStrict(bytes) === null && name === CP437.decodeStrict(bytes);
  return isGuessed && name.includes('/') ? name : name.replaceAll('\\', '/');
}

/** The error for a name or comment that is malformed. */
export function malformedTextError(jdkMessage: string, { charset, isUnzip }: Rules): ZipException {
  if (!charset) return new ZipException(jdkMessage, unzipHint('A name or comment is not UTF-8'));
  const error = new ZipException(`A name or comment cannot be read as ${charset.encoding}: is that its charset?`);
  return isUnzip ? error : new ZipException(jdkMessage, error);
}

/**
 * Tells whether two headers have the same name. Some writers use slashes in one and backslashes in the other.
 * With `isAsciiOnly`, all other bytes count as the same.
 */
export function nameChecksum(name: Uint8Array, isAsciiOnly: boolean, start = 0, end = name.length): number {
  const max = isAsciiOnly ? FIRST_NON_ASCII : 0xff;
  let crc = 0;
  for (let i = start; i < end; i++)
    crc = crc32OfByte(crc, name[i] === Separator.Backslash ? Separator.Slash : Math.min(name[i], max));
  return crc;
}

/** A name for a message, which a terminal can show without harm. */
export function quote(name: string): string {
  const shown = name.length > MAX_QUOTED_LENGTH ? `${name.slice(0, MAX_QUOTED_LENGTH)}…` : name;
  return `"${shown.replace(/\p{C}/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`)}"`;
}
