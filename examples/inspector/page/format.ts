// Turns numbers and bytes into text.

export const NOT_STORED = 'not stored';
const BYTES_PER_LINE = 16;
/** RFC 1952 §2.3.1. */
const SYSTEMS = [
  'FAT',
  'Amiga',
  'VMS',
  'Unix',
  'VM/CMS',
  'Atari TOS',
  'HPFS',
  'Macintosh',
  'Z-System',
  'CP/M',
  'TOPS-20',
  'NTFS',
  'QDOS',
  'RISC OS',
];

export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

export function formatNumber(value: number): string {
  return value.toLocaleString('en-US');
}

export function formatCount(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatTime(seconds: number): string {
  return seconds === 0 ? NOT_STORED : new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
}

export function formatSystem(os: number): string {
  return SYSTEMS[os] ?? (os === 255 ? 'unknown' : String(os));
}

/**
 * Captures a control or format character, unless it is part of how text is written: a joiner or a direction mark in a
 * script that is not ASCII, as in Persian words and joined emoji, or the tags of a flag such as Scotland's.
 */
const INVISIBLE = /(?<=\P{ASCII})[\u200c-\u200f]|\u{1f3f4}[\u{e0020}-\u{e007f}]+|([\p{Cc}\p{Cf}])/gu;

/** Spells out the characters that would be invisible, or would reorder the text round them. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, (match, character?: string) => {
    const code = character?.codePointAt(0);
    if (code === undefined) return match;
    return code < 256 ? `\\x${hex(code, 2)}` : `\\u{${hex(code, 4)}}`;
  });
}

/** As {@link visible}, but it leaves tabs and the ends of lines. */
export function visibleLines(text: string): string {
  return text.replace(/[^\t\r\n]+/g, visible);
}

export function hexBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => hex(byte, 2)).join(' ');
}

/** `offset` is that of the first byte. */
export function hexDump(bytes: Uint8Array, offset = 0): string {
  const lines: string[] = [];
  const width = formatNumber(offset + bytes.length).length;
  for (let start = 0; start < bytes.length; start += BYTES_PER_LINE) {
    const line = bytes.subarray(start, start + BYTES_PER_LINE);
    const letters = String.fromCharCode(...line).replace(/[^ -~]/g, '·');
    lines.push(
      `${formatNumber(offset + start).padStart(width)}  ${hexBytes(line).padEnd(3 * BYTES_PER_LINE)} ${letters}`,
    );
  }
  return lines.join('\n');
}
