import { constants, createDeflateRaw, inflateRawSync } from 'node:zlib';
import { noise } from '../support/streams.js';
import { pipeToExample } from './run-example.js';

const FLUSH_END = Buffer.from('0000ffff', 'hex');
const LINE = 'Grüße from a WebSocket, and from its extension';
/** Payloads with lengths of each of the three forms, two empty ones, and one that only the history can shorten. */
const MESSAGES = [LINE, '', '', LINE, ...[400, 90_000].map((size) => Buffer.from(noise(size)).toString('base64'))];

function frameOf(payload) {
  const length = Buffer.alloc(8);
  length.writeUInt32BE(payload.length, 4);
  const [code, size] = payload.length < 126 ? [payload.length, 0] : payload.length < 65536 ? [126, 2] : [127, 8];
  return Buffer.concat([Buffer.of(0xc1, code), length.subarray(8 - size), payload]);
}

function* payloadsOf(frames) {
  while (frames.length > 0) {
    const start = { 126: 4, 127: 10 }[frames[1]] ?? 2;
    const end =
      start + (start === 2 ? frames[1] : frames.readUInt16BE(start - 2) + (start === 10 ? frames[7] << 16 : 0));
    yield frames.subarray(start, end);
    frames = frames.subarray(end);
  }
}

describe('examples/permessage-deflate.ts', () => {
  it('sends messages that node:zlib reads, each as soon as it has arrived', () => {
    const payloads = [...payloadsOf(pipeToExample(MESSAGES.join('\n'), 'permessage-deflate.ts', 'send').stdout)];
    const received = payloads.map((_, i) => {
      const soFar = Buffer.concat(payloads.slice(0, i + 1).flatMap((payload) => [payload, FLUSH_END]));
      return inflateRawSync(soFar, { finishFlush: constants.Z_SYNC_FLUSH }).toString();
    });
    expect(received).toEqual(MESSAGES.map((_, i) => MESSAGES.slice(0, i + 1).join('')));
    expect(payloads[3].length).toBeLessThan(8);
  });

  it('receives messages that node:zlib wrote', async () => {
    const deflate = createDeflateRaw();
    const pieces = [];
    deflate.on('data', (piece) => pieces.push(piece));
    const frames = [];
    for (const message of MESSAGES) {
      deflate.write(message);
      await new Promise((done) => deflate.flush(constants.Z_SYNC_FLUSH, done));
      const flushed = Buffer.concat(pieces.splice(0));
      frames.push(frameOf(flushed.length > 0 ? flushed.subarray(0, -FLUSH_END.length) : Buffer.of(0)));
    }
    expect(pipeToExample(Buffer.concat(frames), 'permessage-deflate.ts', 'receive')).toMatchObject({
      status: 0,
      lines: MESSAGES,
    });
  });
});
