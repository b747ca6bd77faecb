// Streams one gzip member of over 4 GiB, compressed and not, through the built package, and prints its counters.
import zlib from 'node:zlib';
import { ByteArrayInputStream, GZIPInputStream, SequenceInputStream } from 'jinflate';

const MIB = 2 ** 20;
const PIECE = Buffer.alloc(MIB, 'sixteen letters ');
const PIECE_COUNT = 4200;
const size = MIB * PIECE_COUNT;

let crc = 0;
for (let i = 0; i < PIECE_COUNT; i++) crc = zlib.crc32(PIECE, crc);
const trailer = Buffer.alloc(8);
trailer.writeUInt32LE(crc, 0);
trailer.writeUInt32LE(size % 2 ** 32, 4);

// Stored blocks make the input long. The last pieces are matches, so that those are decoded past 4 GiB too.
const [stored, matched] = [0, 6].map((level) =>
  zlib.deflateRawSync(PIECE, { level, finishFlush: zlib.constants.Z_FULL_FLUSH }),
);
const body = [...Array(4097).fill(stored), ...Array(PIECE_COUNT - 4097).fill(matched), zlib.deflateRawSync('')];
const bodySize = body.reduce((sum, { length }) => sum + length, 0);
const parts = [zlib.gzipSync('').subarray(0, 10), ...body, trailer];

const stream = new GZIPInputStream(
  new SequenceInputStream(parts.map((part) => new ByteArrayInputStream(part))),
  65_536,
);
const { inf } = stream;
const buffer = new Uint8Array(65_536);
let read = 0;
let totalOutAt2GiB;
for (let count; (count = stream.readNBytes(buffer, 0, buffer.length)) > 0;) {
  if ((read += count) === 2 ** 31) totalOutAt2GiB = inf.getTotalOut();
}
const longs = [read, stream.getTotalOut(), inf.getBytesWritten(), inf.getBytesRead(), stream.getBytesConsumed()];
console.log(JSON.stringify({ size, bodySize, longs, ints: [totalOutAt2GiB, inf.getTotalOut(), inf.getTotalIn()] }));
