// Text that comes in chunks gives the bytes that Buffer gives for the whole of it.
import zlib from 'node:zlib';
import { Compressor } from 'jinflate';
import { createDeflateRaw } from 'jinflate/node';
import { drain } from '../async/support.js';

const { Z_FINISH, Z_SYNC_FLUSH } = zlib.constants;
const FLUSH = Symbol('flush');
const [HIGH, LOW] = '😀'.split('');
const inflated = (data) => zlib.inflateRawSync(data, { finishFlush: Z_SYNC_FLUSH });

async function throughNode(chunks, options?) {
  const stream = createDeflateRaw(options);
  for (const chunk of chunks) void (chunk === FLUSH ? stream.flush() : stream.write(chunk));
  return (await drain(stream.end())).output;
}

const WAYS = {
  Compressor(chunks) {
    const pieces = [];
    const compressor = new Compressor('deflate-raw', (piece) => pieces.push(piece));
    for (const chunk of chunks) void (chunk === FLUSH ? compressor.flush() : compressor.push(chunk));
    compressor.end();
    return Buffer.concat(pieces);
  },
  'a Node stream': throughNode,
  'a Node stream that only flushes': (chunks) =>
    throughNode(chunks, { flush: Z_SYNC_FLUSH, finishFlush: Z_SYNC_FLUSH }),
};

describe.each(Object.entries(WAYS))('text through %s', (_name, compress) => {
  it.each([
    ['cut after every code unit', `a😀😀${HIGH}😀${LOW}é`.split('')],
    ['with empty chunks inside a pair', [`a${HIGH}`, '', Buffer.alloc(0), `${LOW}b`]],
    ['with a flush inside a pair', [`a${HIGH}`, FLUSH, `${LOW}b`]],
    ['that ends with half a pair', ['a', HIGH]],
    ['with bytes after half a pair', [HIGH, Buffer.from('b'), LOW]],
  ])('is whole when %s', async (_case, chunks) => {
    const whole = chunks.filter((chunk) => chunk !== FLUSH).join('');
    expect(inflated(await compress(chunks))).toEqual(Buffer.from(whole));
  });
});

describe('a compressing Node stream', () => {
  it('heeds the encoding of each write', async () => {
    const stream = createDeflateRaw();
    stream.write(HIGH, 'UTF-8');
    stream.write(LOW);
    stream.write('e9', 'hex');
    stream.setDefaultEncoding('latin1').end('ÿ');
    expect(inflated((await drain(stream)).output).toString('hex')).toBe('f09f9880e9ff');
  });

  it('gives up half a pair at Z_FINISH', async () => {
    const stream = createDeflateRaw();
    stream.write(HIGH);
    stream.flush(Z_FINISH);
    expect(zlib.inflateRawSync((await drain(stream.end())).output)).toEqual(Buffer.from(HIGH));
  });
});
