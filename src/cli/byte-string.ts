import { readFileSync } from 'node:fs';

/**
 * Bytes, held as a string with one character for each. A file's name, on disk or in a gzip header, is bytes that need
 * not be UTF-8. In this form it survives unchanged, and `node:path` and regular expressions still work on it.
 */
export type ByteString = string;

/** The form that `node:fs` takes. */
export function toBuffer(text: ByteString): Buffer {
  return Buffer.from(text, 'latin1');
}

function encodeUtf8(text: string): ByteString {
  return Buffer.from(text).toString('latin1');
}

/** Bytes that are not UTF-8 become U+FFFD. */
export function decodeUtf8(text: ByteString): string {
  return toBuffer(text).toString();
}

/** What has the shape of one UTF-8 sequence, or else any one byte that is not printable ASCII. */
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ -~]/g;
/** Characters that steer a terminal, those that reorder a line, and the mark of malformed UTF-8. */
const UNPRINTABLE = /[^ -~\xa0-\u2027\u202f-\u2065\u206a-\ufffc\ufffe\uffff]/;

/** Text that is safe on a terminal: control characters and bytes that are not UTF-8 are spelled `\x1b`. */
export function printable(text: ByteString): string {
  return text.replace(BEYOND_ASCII, (sequence) => {
    const character = decodeUtf8(sequence);
    return UNPRINTABLE.test(character) ? toBuffer(sequence).toString('hex').replace(/../g, '\\x$&') : character;
  });
}

/** A name as one word of a POSIX shell's command line. */
export function quoteForShell(text: ByteString): ByteString {
  return /^[\w%+,./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** This process's arguments. Node has decoded them as UTF-8; where that lost bytes, Linux still has them. */
export function commandLineArguments(): ByteString[] {
  const decoded = process.argv.slice(2);
  if (decoded.some((argument) => argument.includes('\ufffd'))) {
    try {
      const raw = readFileSync('/proc/self/cmdline', 'latin1')
        .split('\0')
        .slice(-decoded.length - 1, -1);
      if (decoded.every((argument, index) => argument === decodeUtf8(raw[index]))) return raw;
    } catch {
      // This system has no /proc, so such a file will be reported as missing.
    }
  }
  return decoded.map(encodeUtf8);
}
