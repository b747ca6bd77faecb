// Streams one gzip member of just over 4 GiB through the built package, and prints its counters.
import zlib from 'node:zlib';
import { ByteArrayInputStream, GZIPInputStream } from 'jinflate';

const PIECE = Buffer.alloc(2 ** 20, 'sixteen letters ');
const PIECE_COUNT = 4097;
const size = PIECE.length * PIECE_COUNT;

let crc = 0;
for (let i = 0; i < PIECE_COUNT; i++) crc = zlib.crc32(PIECE, crc);
const trailer = Buffer.alloc(8);
trailer.writeUInt32LE(crc, 0);
trailer.writeUInt32LE(size % 2 ** 32, 4);
const blocks = zlib.deflateRawSync(PIECE, { finishFlush: zlib.constants.Z_FULL_FLUSH });
const input = Buffer.concat([
  zlib.gzipSync('').subarray(0, 10),
  ...Array(PIECE_COUNT).fill(blocks),
  zlib.deflateRawSync(''),
  trailer,
]);

const stream = new GZIPInputStream(new ByteArrayInputStream(input), 65_536);
const buffer = new Uint8Array(65_536);
let read = 0;
let inflaterTotalOutPast2GiB;
for (let count; (count = stream.readNBytes(buffer, 0, buffer.length)) > 0;) {
  if ((read += count) === 2 ** 31) inflaterTotalOutPast2GiB = stream.inf.getTotalOut();
}
console.log(
  JSON.stringify({
    size,
    inputSize: input.length,
    read,
    streamTotalOut: stream.getTotalOut(),
    bytesWritten: stream.inf.getBytesWritten(),
    inflaterTotalOut: stream.inf.getTotalOut(),
    inflaterTotalOutPast2GiB,
    bytesConsumed: stream.getBytesConsumed(),
  }),
);
