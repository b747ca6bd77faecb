import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import zlib from 'node:zlib';
import { AsyncGZIPInputStream, Compressor, Decompressor, DeflateStream, gunzip, InflateStream } from 'jinflate';
import { createGunzip, createGzip } from 'jinflate/node';
import { cut, drain, sampleData, settle, sourceOf, webSourceOf } from '../async/support.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const plain = sampleData(60_000);
const packed = zlib.gzipSync(plain);
const other = zlib.gzipSync('another stream, which makes the first one save its state');

function pushed(stream, data) {
  for (const chunk of cut(data, 20_000)) {
    stream.push(chunk);
    gunzip(other);
  }
  stream.end();
  return stream;
}

const drained = async (stream, output = stream) => (await drain(output), stream);
const piped = (stream, data) => drained(stream, webSourceOf([data]).stream.pipeThrough(stream));

const ENDED = {
  Compressor: () => pushed(new Compressor('gzip', () => {}, { level: 1 }), plain),
  Decompressor: () => pushed(new Decompressor('gzip', () => {}), packed),
  DeflateStream: () => piped(new DeflateStream('gzip', { level: 1 }), plain),
  InflateStream: () => piped(new InflateStream('gzip'), packed),
  createGzip: () => drained(createGzip({ level: 1 }).end(plain)),
  createGunzip: () => drained(createGunzip().end(packed)),
  async AsyncGZIPInputStream() {
    const stream = await drained(new AsyncGZIPInputStream(sourceOf(packed)));
    await stream.close();
    return stream;
  },
};

async function bytesInBuffers() {
  await settle(2);
  // The second collection waits until the first has freed its buffers.
  collectGarbage();
  collectGarbage();
  return process.memoryUsage().arrayBuffers;
}

it('keeps next to nothing of a stream that has ended', async () => {
  const makers = Object.values(ENDED);
  const kept = [];
  for (const make of makers) await make(); // The shared workspaces are made once.
  const before = await bytesInBuffers();
  for (let round = 0; round < 10; round++) for (const make of makers) kept.push(await make());
  // Ten of any one kind that kept a window of 32 KiB would be over this.
  expect((await bytesInBuffers()) - before).toBeLessThan(256 * 1024);
  expect(kept).toHaveLength(70);
});
