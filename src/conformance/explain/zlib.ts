// zlib (RFC 1950): a header of two bytes, DEFLATE data and a checksum. Unlike those of gzip and DEFLATE, its numbers
// are big-endian, and a decoder must check the checksum (§2.3).
import { Adler32, checksumOf } from './checksums.js';
import { readDeflate } from './deflate.js';
import { WINDOW_SIZE } from './output.js';
import type { Reader, Steps } from './reader.js';
import { checksumText, hex } from './text.js';

const FIELDS = 'RFC 1950 §2.2';
const COMPLIANCE = 'RFC 1950 §2.3';

const DEFLATE = 8;
const LEVELS = ['fastest', 'fast', 'default', 'best'];

const windowSizeOf = (cinfo: number): number => 2 ** (cinfo + 8);

export function* readZlib(reader: Reader, dictionary?: Uint8Array): Steps {
  reader.section = FIELDS;
  const method = yield* reader.number('CM', 4, (method) => (method === DEFLATE ? '8: DEFLATE' : `${method}`));
  if (method !== DEFLATE) throw reader.fault('the compression method is not 8', COMPLIANCE);
  const cinfo = yield* reader.number('CINFO', 4, (cinfo) => `${cinfo}: a window of ${windowSizeOf(cinfo)} bytes`);
  if (windowSizeOf(cinfo) > WINDOW_SIZE) throw reader.fault('the window is larger than 32 KiB');
  yield* reader.number('FCHECK', 5);
  if (bigEndian(reader.input.subarray(0, 2)) % 31 !== 0) {
    throw reader.fault('the header is not a multiple of 31', COMPLIANCE);
  }
  const hasDictionary = yield* reader.number('FDICT', 1, (bit) => `${bit}: ${bit ? 'a' : 'no'} preset dictionary`);
  yield* reader.number('FLEVEL', 2, (level) => `${level}: ${LEVELS[level]} compression`);

  if (hasDictionary) {
    const isRight = yield* readAdler32(reader, 'DICTID', dictionary && checksumOf(dictionary, new Adler32()));
    if (!dictionary) throw reader.fault('a preset dictionary is needed, and none was given', COMPLIANCE);
    if (!isRight) throw reader.fault('DICTID is not that of the dictionary given', COMPLIANCE);
  }

  const adler = new Adler32();
  reader.output.start({ checksum: adler, dictionary: hasDictionary ? dictionary : undefined });
  yield* readDeflate(reader, windowSizeOf(cinfo));

  reader.section = COMPLIANCE;
  const isRight = yield* readAdler32(reader, 'ADLER32', adler.value);
  if (!isRight) throw reader.fault('ADLER32 is not that of the output');
}

/** Returns whether the stored value is the computed one. */
function* readAdler32(reader: Reader, name: string, computed: number | undefined): Steps<boolean> {
  reader.begin(name);
  const stored = bigEndian(reader.bytes(4));
  yield reader.end(computed === undefined ? hex(stored, 8) : checksumText(stored, computed));
  return stored === computed;
}

function bigEndian(bytes: Uint8Array): number {
  return bytes.reduce((value, byte) => 256 * value + byte, 0);
}
