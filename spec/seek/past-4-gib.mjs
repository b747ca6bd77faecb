// Indexes one gzip member of over 4 GiB, compressed and not, with the built package, and prints what it reads back.
import zlib from 'node:zlib';
import { buildGzipIndex, SeekableGzip } from 'jinflate';

const PIECE = Buffer.alloc(2 ** 20, 'sixteen letters ');
const PIECE_COUNT = 4200;
const LAST_WORDS = 'and the end';
const size = PIECE.length * PIECE_COUNT + LAST_WORDS.length;

const trailer = Buffer.alloc(8);
trailer.writeUInt32LE(0xb50d9e, 0); // By zlib.crc32, which would take as long as the rest of this program.
trailer.writeUInt32LE(size % 2 ** 32, 4);
const header = zlib.gzipSync('').subarray(0, 10);
const stored = zlib.deflateRawSync(PIECE, { level: 0, finishFlush: zlib.constants.Z_FULL_FLUSH });
const parts = [header, ...Array(PIECE_COUNT).fill(stored), zlib.deflateRawSync(LAST_WORDS), trailer];

async function* stream(position, length) {
  for (const part of parts) {
    const piece = part.subarray(Math.max(position, 0), Math.max(position + length, 0));
    if (piece.length > 0) yield piece;
    position -= part.length;
  }
}
async function read(position, length) {
  const pieces = [];
  for await (const piece of stream(position, length)) pieces.push(piece);
  return Buffer.concat(pieces);
}
const source = { size: parts.reduce((sum, { length }) => sum + length, 0), read, stream };

const index = await buildGzipIndex(source, { spacing: 2 ** 25 });
const file = await SeekableGzip.open(source, index.toBytes());
const texts = [await file.read(2 ** 32 - 8, 16), await file.read(size - 19, 100)].map((bytes) => Buffer.from(bytes));
const sizes = { expected: [size, source.size], actual: [file.size, index.compressedSize] };
console.log(JSON.stringify({ sizes, lastPoint: index.positions.at(-1), texts: texts.map(String) }));
