// Every API that takes an asynchronous source is handed real Node streams, in every state that one can be in.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import zlib from 'node:zlib';
import fc from 'fast-check';
import {
  AsyncGZIPInputStream,
  AsyncInflaterInputStream,
  AsyncZipInputStream,
  buildGzipIndex,
  ByteArrayOutputStream,
  EOFException,
  IllegalStateException,
  readZip,
  ThreadedTransfer,
  writeZip,
  writeZipStream,
} from 'jinflate';
import { cut, drain, expectBytes, sampleData, settle } from '../async/support.js';
import { runs } from './arbitraries.js';

const same = (bytes) => bytes;

/** Each `take` hands the source over at once. If its API lets it, it reads nothing until `turn` has come. */
const APIS = {
  AsyncGZIPInputStream: {
    pack: zlib.gzipSync,
    take: (source, turn) => later(new AsyncGZIPInputStream(source), turn, (stream) => stream.readAllBytes()),
    whenSpent: EOFException,
  },
  AsyncInflaterInputStream: {
    pack: zlib.deflateSync,
    take: (source, turn) => later(new AsyncInflaterInputStream(source), turn, (stream) => stream.readAllBytes()),
    whenSpent: EOFException,
  },
  AsyncZipInputStream: {
    pack: (plain) => writeZip([['a', plain]]),
    take: (source, turn) =>
      later(new AsyncZipInputStream(source), turn, async (zip) => {
        await zip.getNextEntry();
        const data = await zip.readAllBytes();
        expect(await zip.getNextEntry()).toBeNull();
        return data;
      }),
    whenSpent: EOFException,
  },
  buildGzipIndex: {
    pack: zlib.gzipSync,
    // An index shows only the length, but the CRC has been checked.
    take: async (source) => sampleData((await buildGzipIndex(source)).size),
    whenSpent: EOFException,
  },
  ThreadedTransfer: {
    pack: same,
    async take(source, turn) {
      const [transfer, out] = [new ThreadedTransfer('copy', 4096, 2), new ByteArrayOutputStream()];
      transfer.addOutput({ write: (bytes) => turn.then(() => out.write(bytes)) });
      await transfer.slurp(source);
      await transfer.close();
      return out.toByteArray();
    },
  },
  writeZipStream: {
    pack: same,
    async take(source, turn) {
      const files = new Map().set('first', turn.then(String)).set('a', source);
      const { output, error } = await drain(writeZipStream(files, { level: 1 }));
      if (error) throw error;
      return readZip(output).get('a');
    },
    whenSpent: IllegalStateException,
  },
};

async function later(stream, turn, read) {
  await turn;
  return read(stream);
}

/** A stream whose chunks each come in a turn of their own. */
function trickle(chunks, error?) {
  const rest = [...chunks];
  return new Readable({
    read() {
      setImmediate(() => (rest.length === 0 && error ? this.destroy(error) : this.push(rest.shift() ?? null)));
    },
  });
}

/** Pipes to a destination that is always full. Gives a check that the pipe, too, has had everything. */
function pipeElsewhere(source, chunks) {
  const copy = [];
  const write = (chunk, _encoding, done) => (copy.push(chunk), setImmediate(done));
  const over = finished(source.pipe(new Writable({ highWaterMark: 1, write })));
  return over.then(() => expectBytes(Buffer.concat(copy), Buffer.concat(chunks)));
}

const PREFIX = Buffer.from('what the owner reads');

/** Each makes a source that has `chunks` left, and calls `hand` with it. */
const WHOLE = {
  'at rest': (chunks, hand) => hand(trickle(chunks)),
  'in object mode': (chunks, hand) => hand(Readable.from(chunks)),
  'flowing to a listener': (chunks, hand) => hand(trickle(chunks).on('data', () => {})),
  'flowing to no one': (chunks, hand) => hand(trickle(chunks).resume()),
  'resumed afterwards'(chunks, hand) {
    const source = trickle(chunks);
    return Promise.all([hand(source), source.resume()]);
  },
  'listened to and written afterwards'(chunks, hand) {
    const source = new PassThrough();
    const done = hand(source);
    source.on('data', () => {}).end(Buffer.concat(chunks));
    return done;
  },
  'piped elsewhere'(chunks, hand) {
    const source = trickle(chunks);
    return Promise.all([pipeElsewhere(source, chunks), hand(source)]);
  },
  'ended by its writer, and unread': (chunks, hand) => hand(new PassThrough().end(Buffer.concat(chunks))),
  async 'partly read'(chunks, hand) {
    const source = trickle([Buffer.concat([PREFIX, chunks[0]]), ...chunks.slice(1)]);
    await once(source, 'readable');
    source.read(PREFIX.length);
    return hand(source);
  },
  async 'partly iterated, and then piped elsewhere'(chunks, hand) {
    const source = trickle([PREFIX, ...chunks]);
    const iterator = source.iterator({ destroyOnReturn: false });
    await iterator.next();
    await iterator.return();
    return Promise.all([pipeElsewhere(source, chunks), hand(source)]);
  },
  "a child's stdout"(chunks, hand) {
    const data = Buffer.concat(chunks);
    const child = spawn('cat');
    child.stdin.end(data);
    // A child can exit unread only if its output fits in the pipe.
    return Promise.all([once(child, 'close'), hand(child.stdout, data.length < 16_000 && once(child, 'exit'))]);
  },
};

const FAILING = {
  'before it is handed over': (_chunks, error, hand) => hand(new PassThrough().destroy(error)),
  async 'long before it is handed over'(_chunks, error, hand) {
    const source = new PassThrough().destroy(error);
    await once(source, 'error');
    return hand(source);
  },
  'by an event alone'(_chunks, error, hand) {
    const source = new PassThrough();
    return Promise.all([hand(source), source.emit('error', error)]);
  },
  'half way': (chunks, error, hand) => hand(trickle(firstHalf(chunks), error)),
  'half way, while it flows': (chunks, error, hand) => hand(trickle(firstHalf(chunks), error).resume()),
};

const firstHalf = (chunks) => chunks.slice(0, chunks.length >> 1);

const scenes = fc.record({
  length: fc.oneof(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: 50_000, max: 200_000 })),
  chunkCount: fc.integer({ min: 1, max: 12 }),
  turnsToWait: fc.integer({ min: 0, max: 15 }),
});

describe.each(Object.entries(APIS))('%s', (_name, { pack, take, whenSpent }) => {
  function forAllScenes(check) {
    const property = fc.asyncProperty(scenes, async ({ length, chunkCount, turnsToWait }) => {
      const plain = sampleData(length);
      const packed = Buffer.from(pack(plain));
      const read = (source, first) =>
        take(
          source,
          Promise.resolve(first).then(() => settle(turnsToWait)),
        );
      await check(cut(packed, Math.ceil(packed.length / chunkCount)), read, plain);
    });
    return fc.assert(property, runs(3));
  }

  it.each(Object.keys(WHOLE))('gets all of a stream that is %s', (state) =>
    forAllScenes((chunks, read, plain) =>
      WHOLE[state](chunks, async (source, first) => expectBytes(await read(source, first), plain)),
    ),
  );

  it.each(Object.keys(FAILING))('rejects with the error of a stream that fails %s', (state) =>
    forAllScenes((chunks, read) => {
      const error = new Error('the disk is gone');
      return FAILING[state](chunks, error, (source) => expect(read(source)).rejects.toBe(error));
    }),
  );

  it('rejects a stream that was destroyed with no error', () =>
    expect(take(new PassThrough().destroy(), settle())).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' }));

  it(`${whenSpent ? 'rejects' : 'copies nothing from'} a stream that has been read to its end`, async () => {
    const source = trickle([pack(sampleData(100))]).resume();
    await finished(source);
    if (whenSpent) await expect(take(source, settle())).rejects.toThrow(whenSpent);
    else expect(await take(source, settle())).toHaveLength(0);
  });
});

describe('a Node source', () => {
  it('is not read while it waits at rest', async () => {
    const read = jest.fn();
    const stream = new AsyncGZIPInputStream(new Readable({ read }));
    await settle();
    expect(read).not.toHaveBeenCalled();
    await stream.close();
  });

  const members = () => trickle(['one', 'two'].map((text) => zlib.gzipSync(text)));

  it('gives its next member after a wait', async () => {
    const stream = new AsyncGZIPInputStream(members(), { concatenated: false });
    await stream.readAllBytes();
    await settle();
    expect(await stream.nextMember()).toBe(true);
    expectBytes(await stream.readAllBytes(), 'two');
  });

  it('is an error, and not the last member, if it flowed on after one', async () => {
    const stream = new AsyncGZIPInputStream(
      members().on('data', () => {}),
      { concatenated: false },
    );
    await stream.readAllBytes();
    await settle();
    await expect(stream.nextMember()).rejects.toThrow('The source flowed on');
  });
});
