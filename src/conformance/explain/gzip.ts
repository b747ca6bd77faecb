// gzip (RFC 1952): a series of members, each a header, DEFLATE data and a trailer. Numbers are little-endian.
//
// A decoder must check ID1, ID2, CM and the reserved flags, and need not look at anything else, not even the CRC
// (§2.3.1.2). That is why some findings here are fatal and others only errors.
import { checksumOf, Crc32 } from './checksums.js';
import { readDeflate } from './deflate.js';
import { Cut, type Reader, type Steps } from './reader.js';
import { checksumText, count, hex, quote } from './text.js';

const FIELDS = 'RFC 1952 §2.3.1';
const COMPLIANCE = 'RFC 1952 §2.3.1.2';

const ID1 = 0x1f;
const ID2 = 0x8b;
const DEFLATE = 8;
const FLAGS = { FTEXT: 0x01, FHCRC: 0x02, FEXTRA: 0x04, FNAME: 0x08, FCOMMENT: 0x10, reserved: 0xe0 };
const EXTRA_FLAGS: Record<number, string | undefined> = { 0: 'none', 2: 'best compression', 4: 'fastest compression' };
// prettier-ignore
const SYSTEMS: Record<number, string | undefined> = {
  0: 'FAT', 1: 'Amiga', 2: 'VMS', 3: 'Unix', 4: 'VM/CMS', 5: 'Atari TOS', 6: 'HPFS', 7: 'Macintosh', 8: 'Z-System',
  9: 'CP/M', 10: 'TOPS-20', 11: 'NTFS', 12: 'QDOS', 13: 'Acorn RISCOS', 255: 'unknown',
};
/** Two bytes that name a subfield of the extra field, and two for the length of its data. */
const SUBFIELD_HEADER_SIZE = 4;

/** Reads members for as long as they follow. Their outputs are joined, but no match reaches from one into another. */
export function* readGzip(reader: Reader): Steps {
  if (reader.bytesLeft === 0) {
    reader.begin('ID1');
    yield reader.finding('error', 'the input is empty', 'RFC 1952 §2.2');
    return;
  }
  yield* readHeader(reader);
  for (;;) {
    const crc = new Crc32();
    const sizeBefore = reader.output.size;
    reader.output.start({ checksum: crc });
    yield* readDeflate(reader);
    try {
      yield* readTrailer(reader, crc.value, reader.output.size - sizeBefore);
      if (!isAtMember(reader)) return;
      yield* readHeader(reader);
    } catch (error) {
      if (!(error instanceof Cut)) throw error;
      // A decoder need not look at a trailer, and may take a part of a header for trailing data.
      reader.bytes(reader.bytesLeft);
      yield { ...error.finding, severity: 'error' };
      return;
    }
  }
}

function isAtMember({ input, offset, bytesLeft }: Reader): boolean {
  return input[offset] === ID1 && (bytesLeft === 1 || input[offset + 1] === ID2);
}

function* readHeader(reader: Reader): Steps {
  reader.section = FIELDS;
  const start = reader.offset;
  for (const [name, expected] of Object.entries({ ID1, ID2 })) {
    const id = yield* reader.number(name, 8, hex);
    if (id !== expected) throw reader.fault(`${name} is not ${hex(expected)}, so this is not gzip data`, COMPLIANCE);
  }
  const method = yield* reader.number('CM', 8, (method) => (method === DEFLATE ? '8: DEFLATE' : `${method}`));
  if (method !== DEFLATE) throw reader.fault('the compression method is not 8', COMPLIANCE);
  const flags = yield* reader.number('FLG', 8, describeFlags);
  // A reserved flag might announce a field, so the rest of the header can't be trusted.
  if (flags & FLAGS.reserved) throw reader.fault('a reserved flag is set', COMPLIANCE);
  yield* reader.number(
    'MTIME',
    32,
    (seconds) => `${seconds}: ${seconds ? new Date(seconds * 1000).toISOString() : 'none'}`,
  );
  yield* readListedByte(reader, 'XFL', EXTRA_FLAGS);
  yield* readListedByte(reader, 'OS', SYSTEMS);

  if (flags & FLAGS.FEXTRA) yield* readExtraField(reader);
  if (flags & FLAGS.FNAME) yield* readText(reader, 'file name');
  if (flags & FLAGS.FCOMMENT) yield* readText(reader, 'comment');
  if (flags & FLAGS.FHCRC) {
    const computed = checksumOf(reader.input.subarray(start, reader.offset), new Crc32()) & 0xffff;
    const stored = yield* reader.number('CRC16', 16, (stored) => checksumText(stored, computed, 4));
    if (stored !== computed) yield reader.finding('error', 'CRC16 is not that of the header');
  }
}

function describeFlags(flags: number): string {
  const names = Object.entries(FLAGS).flatMap(([name, mask]) => (flags & mask ? name : []));
  return `${hex(flags)}: ${names.join(', ') || 'none'}`;
}

function* readListedByte(reader: Reader, name: string, meanings: Record<number, string | undefined>): Steps {
  const value = yield* reader.number(name, 8, (value) => `${value}: ${meanings[value] ?? 'unassigned'}`);
  if (!meanings[value]) yield reader.finding('note', `${name} has a value that the RFC does not list`);
}

function* readExtraField(reader: Reader): Steps {
  const size = yield* reader.number('XLEN', 16, (size) => count(size, 'byte'));
  const end = reader.offset + size;
  while (reader.offset < end) {
    reader.begin('subfield');
    const left = end - reader.offset;
    const header = reader.bytes(Math.min(SUBFIELD_HEADER_SIZE, left));
    const [, , low = 0, high = 0] = header;
    const length = low + 256 * high;
    const data = reader.bytes(Math.min(length, left - header.length));
    yield reader.end(`${quote(header.subarray(0, 2))}, ${count(length, 'byte')}: ${quote(data)}`);
    if (SUBFIELD_HEADER_SIZE + length > left) {
      yield reader.finding('error', 'the subfield does not fit in XLEN', 'RFC 1952 §2.3.1.1');
    }
  }
}

/** ISO 8859-1 text of any length, which a zero byte ends. */
function* readText(reader: Reader, name: string): Steps {
  reader.begin(name);
  const start = reader.offset;
  while (reader.bits(8) !== 0);
  yield reader.end(quote(reader.input.subarray(start, reader.offset - 1)));
}

function* readTrailer(reader: Reader, crc: number, size: number): Steps {
  reader.section = FIELDS;
  const storedCrc = yield* reader.number('CRC32', 32, (stored) => checksumText(stored, crc));
  if (storedCrc !== crc) yield reader.finding('error', "CRC32 is not that of the member's output");

  const wrapped = size % 2 ** 32;
  const describe = (stored: number): string => (stored === wrapped ? `${stored}` : `${stored}, but counted ${wrapped}`);
  const storedSize = yield* reader.number('ISIZE', 32, describe);
  if (storedSize !== wrapped) yield reader.finding('error', "ISIZE is not the size of the member's output");
}
