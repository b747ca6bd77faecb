import zlib from 'node:zlib';

export const GZIP_HEADER = Buffer.from('1f8b0800000000000003', 'hex');
/** An empty block with fixed codes, marked as the last. */
export const LAST_BLOCK = Buffer.of(3, 0);

export function gzipTrailer(crc: number, size: number): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(crc);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  return trailer;
}

/** DEFLATE blocks that end on a byte and are not the last, so that more can follow. */
export function flushedBlocks(data: Uint8Array, options: zlib.ZlibOptions = {}): Buffer {
  return zlib.deflateRawSync(data, { ...options, finishFlush: zlib.constants.Z_SYNC_FLUSH });
}

/** A member round some {@link flushedBlocks}, which decode to `data`. */
export function gzipAround(blocks: Uint8Array[], data: Uint8Array): Buffer {
  return Buffer.concat([GZIP_HEADER, ...blocks, LAST_BLOCK, gzipTrailer(zlib.crc32(data), data.length)]);
}

export function split(data: Buffer, size: number): Buffer[] {
  return Array.from({ length: Math.ceil(data.length / size) }, (_, i) => data.subarray(i * size, (i + 1) * size));
}
