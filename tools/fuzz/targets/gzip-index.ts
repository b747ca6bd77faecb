import { deepStrictEqual, ok } from 'node:assert';
import { crc32 } from 'node:zlib';
import { GzipIndex, ZipException } from 'jinflate';
import type { Random } from '../../shared/random.js';
import type { Target } from '../target.js';

// The layout is that of docs/seeking.md.
const HEADER_LENGTH = 40;
const ENTRY_LENGTH = 32;
const MAX_STRETCH_LENGTH = 4 << 20;
const [MEMBER, BLOCK, CONTINUED] = [0, 1, 2];

function withChecksum(body: Uint8Array): Buffer {
  const bytes = Buffer.concat([body, Buffer.alloc(4)]);
  bytes.writeUInt32LE(crc32(body), body.length);
  return bytes;
}

/** An index that fits no file, but breaks no rule. */
function sample(random: Random, scale: number): Buffer {
  const count = random.size(Math.ceil(scale / ENTRY_LENGTH));
  const table = Buffer.alloc(HEADER_LENGTH + count * ENTRY_LENGTH);
  const windows = [];
  let [position, offset] = [0, 0];
  for (let at = HEADER_LENGTH; at < table.length; at += ENTRY_LENGTH) {
    table.writeUIntLE(position, at, 6);
    table.writeUIntLE(offset, at + 8, 6);
    table.set(random.bytes(4), at + 16);
    table[at + 20] = position === 0 ? MEMBER : random.pick([MEMBER, BLOCK, CONTINUED]);
    if (table[at + 20] === BLOCK) {
      windows.push(random.bytes(random.size(16)));
      table.set([random.below(8), windows[windows.length - 1].length, 0, ...random.bytes(8)], at + 21);
    }
    const length = random.size(MAX_STRETCH_LENGTH);
    position += length;
    offset += Math.ceil(length / random.size(1000));
  }
  table.write('\x89JZI\r\n\x1a\n\x01', 'latin1');
  table.writeUInt32LE(count, 12);
  [position, offset + random.below(3), offset].forEach((value, i) => table.writeUIntLE(value, 16 + 8 * i, 6));
  return withChecksum(Buffer.concat([table, ...windows]));
}

/** What a reader relies on, in an index that has been accepted. */
function checkAccepted(index: GzipIndex, bytes: Buffer): void {
  const entries = Array.from({ length: bytes.readUInt32LE(12) }, (_, i) =>
    bytes.subarray(HEADER_LENGTH + i * ENTRY_LENGTH),
  );
  const numberIn = (part: Buffer, at = 0): number => Number(part.readBigUInt64LE(at));
  const points = entries.filter((entry) => entry[20] !== CONTINUED).map((entry) => numberIn(entry));
  deepStrictEqual(
    [index.size, index.compressedSize, index.positions],
    [numberIn(bytes, 16), numberIn(bytes, 24), points],
  );
  ok(points[0] === 0, 'there is no point at the start');
  entries.forEach((entry, i) => {
    const length = (entries[i + 1] ? numberIn(entries[i + 1]) : index.size) - numberIn(entry);
    ok(length >= 0 && length <= MAX_STRETCH_LENGTH, `a stretch has ${length} bytes`);
    ok(numberIn(entry, 8) < index.compressedSize, 'a stretch starts past the end of the file');
  });
  ok(bytes.equals(index.toBytes()), 'it is not saved as it was read');
}

export const gzipIndexTarget: Target = {
  name: 'gzip-index',
  sample,

  check(input, random) {
    const mended = withChecksum(input.subarray(0, -4));
    const isIntact = mended.equals(input);
    // Most mutations would get no further than the checksum.
    const bytes = random.oneIn(5) ? Buffer.from(input) : mended;
    let index;
    try {
      index = GzipIndex.fromBytes(bytes);
    } catch (error) {
      if (!(error instanceof ZipException) || (isIntact && input.length > HEADER_LENGTH)) throw error;
      return error.message.replace(/\d+/, 'n');
    }
    ok(bytes.equals(mended), 'a wrong checksum was accepted');
    checkAccepted(index, bytes);
    return 'ok';
  },
};
