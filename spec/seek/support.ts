import { constants, crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { prose } from '../../tools/shared/builder/data.js';

export const MIB = 1 << 20;
export const TEXT = prose(400_000);
/** Small buffers make zlib end a block every kilobyte or two. */
export const TEXT_GZ = gzipSync(TEXT, { memLevel: 2 });
export const MISMATCH = {
  name: 'ZipException',
  code: 'Z_DATA_ERROR',
  message: expect.stringContaining('changed since it was indexed'),
};

/** A gzip member around raw DEFLATE data. */
export function member(body, crc, size) {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc);
  trailer.writeUInt32LE(size >>> 0, 4);
  return Buffer.concat([gzipSync('').subarray(0, 10), body, trailer]);
}

/** A gzip member whose extra field gives its length less one (the SAM specification, §4.1). */
export function bgzfBlock(data) {
  const block = Buffer.concat([
    Buffer.from('1f8b08040000000000ff0600424302000000', 'hex'),
    gzipSync(data).subarray(10),
  ]);
  block.writeUInt16LE(block.length - 1, 16);
  return block;
}

export function gziOf(pairs, count = pairs.length) {
  return Buffer.from(BigUint64Array.from([count, ...pairs.flat()], BigInt).buffer);
}

/** `data` as BGZF with its end marker, and the pairs of its `.gzi`. */
export function bgzf(data, blockSize = 65_280) {
  const [blocks, pairs] = [[], []];
  for (let position = 0, offset = 0; position < data.length; position += blockSize) {
    if (position > 0) pairs.push([offset, position]);
    blocks.push(bgzfBlock(data.subarray(position, position + blockSize)));
    offset += blocks.at(-1).length;
  }
  return { file: Buffer.concat([...blocks, bgzfBlock('')]), pairs };
}

/** One member that holds `piece` `count` times. */
export function repeated(piece, count) {
  const blocks = deflateRawSync(piece, { finishFlush: constants.Z_FULL_FLUSH });
  let crc = 0;
  for (let i = 0; i < count; i++) crc = crc32(piece, crc);
  return member(Buffer.concat([...Array(count).fill(blocks), deflateRawSync('')]), crc, count * piece.length);
}

/** A `RangeSource` over `bytes`, which may be changed, that notes what it is asked. */
export function watched(bytes) {
  const source = {
    size: bytes.length,
    requests: [],
    closings: 0,
    fetched: () => source.requests.reduce((sum, { length }) => sum + length, 0),
    async read(position, length) {
      source.requests.push({ position, length });
      return bytes.subarray(position, position + length);
    },
    close: () => void source.closings++,
  };
  return source;
}

export async function collect(chunks) {
  const list = [];
  for await (const chunk of chunks) list.push(chunk);
  return Buffer.concat(list);
}

export function expectSame(actual, expected) {
  expect([actual.length, Buffer.compare(actual, expected)]).toEqual([expected.length, 0]);
}

/** The entries of a saved index, read by the layout in docs/seeking.md. */
export function entriesOf(saved) {
  const bytes = Buffer.from(saved);
  let windowStart = 40 + 32 * bytes.readUInt32LE(12);
  return Array.from({ length: bytes.readUInt32LE(12) }, (_, i) => {
    const entry = bytes.subarray(40 + 32 * i);
    return {
      position: Number(entry.readBigUInt64LE(0)),
      offset: Number(entry.readBigUInt64LE(8)),
      crc: entry.readUInt32LE(16),
      start: entry[20],
      bit: entry[21],
      window: bytes.subarray(windowStart, (windowStart += entry.readUInt16LE(22))),
      memberCrc: entry.readUInt32LE(24),
      memberSize: entry.readUInt32LE(28),
    };
  });
}

/** A copy of a saved index, changed by `edit`, with its checksum made right again. */
export function forged(saved, edit) {
  const bytes = Buffer.from(saved);
  edit(bytes);
  bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
  return bytes;
}
