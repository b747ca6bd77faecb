import zlib from 'node:zlib';
import { ByteBuffer, CRC32, CRC32C, Inflater } from 'jinflate';
import { blend, type Sample } from '../corpus.js';
import { assertSame, type Contender, race } from '../measure.js';
import { atLeast, printTable } from '../report.js';

const SIZE = 1 << 20;

/** A contender whose job is to return this number. */
function giving(expected: number, run: () => number): Contender {
  return { run, check: () => assertSame(Buffer.from(`${run()}`), Buffer.from(`${expected}`)) };
}

function inflating(data: Uint8Array, wrap: (bytes: Uint8Array) => Uint8Array | ByteBuffer): Contender {
  const compressed = zlib.deflateSync(data);
  const output = new Uint8Array(data.length);
  const inflater = new Inflater();
  const run = (): void => {
    inflater.reset();
    inflater.setInput(wrap(compressed));
    inflater.inflate(wrap(output));
  };
  return { run, check: () => (run(), assertSame(output, data)) };
}

function sumOfView(view: DataView, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i += 4) sum ^= view.getInt32(i);
  return sum;
}

function sumByIndex(buffer: ByteBuffer, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i += 4) sum ^= buffer.getInt(i);
  return sum;
}

function sumInOrder(buffer: ByteBuffer, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i += 4) sum ^= buffer.getInt();
  return sum;
}

/** CRC-32C by its definition (RFC 3720 §12.1). */
function bitwiseCrc32c(data: Uint8Array): number {
  let register = -1;
  for (const byte of data) {
    register ^= byte;
    for (let bit = 0; bit < 8; bit++) register = (register >>> 1) ^ (register & 1 && 0x82f63b78);
  }
  return ~register >>> 0;
}

/** CRC32 folds only what is longer than this, so with pieces of this size it does nothing but slicing-by-16. */
const SLICED_SIZE = 2048;

function slicedCrc32(data: Uint8Array): number {
  const crc = new CRC32();
  for (let start = 0; start < data.length; start += SLICED_SIZE) {
    crc.update(data, start, Math.min(SLICED_SIZE, data.length - start));
    crc.getValue(); // Or else the pieces would be gathered.
  }
  return crc.getValue();
}

/** `ByteBuffer` against the arrays that it wraps, and `CRC32C`. */
export async function buffers(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, SIZE);
  const length = data.length & ~3;
  const view = new DataView(data.buffer, data.byteOffset, length);
  const buffer = ByteBuffer.wrap(data);
  const sum = sumOfView(view, length);
  const seconds = await race({
    arrays: inflating(data, (bytes) => bytes),
    buffers: inflating(data, (bytes) => ByteBuffer.wrap(bytes)),
    view: giving(sum, () => sumOfView(view, length)),
    absolute: giving(sum, () => sumByIndex(buffer, length)),
    relative: giving(sum, () => sumInOrder(buffer.clear(), length)),
    sliced: giving(zlib.crc32(data), () => slicedCrc32(data)),
    crc32c: giving(bitwiseCrc32c(data), () => {
      const crc = new CRC32C();
      crc.update(data);
      return crc.getValue();
    }),
  });
  printTable(
    'ByteBuffer and CRC32C, and how many times as fast as the plain way',
    ['Work', 'Against', 'Ratio', 'Target'],
    [
      ['Inflater, between two buffers', 'between two arrays', ...atLeast(seconds.arrays / seconds.buffers, 0.95)],
      ['getInt(index)', "DataView's getInt32", ...atLeast(seconds.view / seconds.absolute, 0.5)],
      ['getInt()', "DataView's getInt32", ...atLeast(seconds.view / seconds.relative, 0.5)],
      ['CRC32C', "CRC32's slicing-by-16", ...atLeast(seconds.sliced / seconds.crc32c, 1)],
    ],
  );
}
