// Usage: node --expose-gc writing-memory live|messages|huge FILE. Does one job, and prints a number of bytes.
import { readFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { ByteArrayOutputStream, Compressor, GZIPOutputStream, OutputStream } from 'jinflate';
import { liveBytes } from '../live-bytes.js';
import { HISTORY_SIZE, MESSAGE_SIZE } from '../messages.js';

const [job, file] = process.argv.slice(2);
const data = readFileSync(file);
const WRITE_SIZE = 8192;

function writeData(stream: OutputStream): void {
  for (let off = 0; off < data.length; off += WRITE_SIZE)
    stream.write(data, off, Math.min(WRITE_SIZE, data.length - off));
}

/** The bytes that a half-written stream holds. */
function holdStreams(): number {
  const before = liveBytes();
  const streams = Array.from({ length: 200 }, () => new GZIPOutputStream(OutputStream.nullOutputStream()));
  streams.forEach(writeData);
  return (liveBytes() - before) / streams.length;
}

/** The bytes that a stream holds after its history, and then flushed messages in turn with others. */
function holdMessages(): number {
  const before = liveBytes();
  const streams = Array.from({ length: 200 }, () => new Compressor('deflate-raw', () => {}));
  for (let start = 0, end = HISTORY_SIZE; start < data.length; start = end, end += MESSAGE_SIZE) {
    for (const stream of streams) {
      stream.push(data.subarray(start, end));
      stream.flush();
    }
  }
  return (liveBytes() - before) / streams.length;
}

class FastGzipStream extends GZIPOutputStream {
  constructor(out: OutputStream) {
    super(out);
    this.def.setLevel(1);
  }
}

/** Writes `data` over and over as one member of 5 GiB, which node:zlib checks. Returns the growth after the first GiB. */
async function writeHugeMember(): Promise<number> {
  const size = 5 * 2 ** 30;
  const out = new ByteArrayOutputStream(data.length);
  const stream = new FastGzipStream(out);
  const held: number[] = [];
  function* member(): Generator<Uint8Array> {
    for (let written = data.length; written <= size; written += data.length) {
      writeData(stream);
      if (written === 2 ** 30 || written === size) held.push(liveBytes());
      if (written === size) stream.finish();
      yield out.toByteArray();
      out.reset();
    }
  }
  let decoded = 0;
  await pipeline(member, zlib.createGunzip({ chunkSize: 1 << 16 }), async (chunks: AsyncIterable<Buffer>) => {
    for await (const chunk of chunks) decoded += chunk.length;
  });
  if (decoded !== size) throw new Error('Wrong length');
  return held[1] - held[0];
}

const JOBS: Record<string, () => unknown> = { live: holdStreams, messages: holdMessages, huge: writeHugeMember };
void Promise.resolve(JOBS[job]()).then(console.log);
