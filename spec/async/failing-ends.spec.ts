// Sources, outputs and arrays that fail or vanish while an asynchronous stream uses them.
import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import path from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import zlib from 'node:zlib';
import {
  AsyncGZIPInputStream,
  AsyncInflaterInputStream,
  Decompressor,
  InflateStream,
  ThreadedTransfer,
} from 'jinflate';
import { createGunzip } from 'jinflate/node';
import { drain, expectBytes, gigabyteOfZeros, sampleData, settle, sourceOf, unfinishedGzip } from './support.js';

const MISSING = path.join(__dirname, 'no-such-folder', 'file');
const data = sampleData(200_000);
const gzipped = zlib.gzipSync(data);
const open = (bytes = gzipped) => new AsyncGZIPInputStream(sourceOf(bytes));
const detach = (array) => structuredClone(array.buffer, { transfer: [array.buffer] });
/** Unlike `once`, it adds no listener for errors. */
const closed = (stream) => new Promise((resolve) => stream.on('close', resolve));

describe('a Node source', () => {
  it('that fails before the first read rejects that read', async () => {
    const source = createReadStream(MISSING);
    const stream = new AsyncGZIPInputStream(source);
    await closed(source);
    await expect(stream.read()).rejects.toMatchObject({ code: 'ENOENT' });
  });

  it('that fails after an early close() raises no unhandled error', async () => {
    const source = createReadStream(MISSING);
    await Promise.all([new AsyncGZIPInputStream(source).close(), closed(source)]);
    expect([source.errored.code, source.listenerCount('error')]).toEqual(['ENOENT', 1]);
  });
});

describe.each([
  ['transferTo', (out, bytes) => open(zlib.gzipSync(bytes)).transferTo(out)],
  [
    'ThreadedTransfer',
    async (out, bytes) => {
      const transfer = new ThreadedTransfer('test');
      transfer.addOutput(out);
      await transfer.write(Buffer.from(bytes));
      await transfer.close();
    },
  ],
])('%s', (_, copy) => {
  const causeOf = (promise) =>
    promise.then(
      () => 'resolved',
      (error) => error.errors?.[0] ?? error.cause ?? error,
    );

  /** Like a `FileHandle` on a disk with `space` bytes left. */
  function fileHandle(space, onFull) {
    const written = [];
    const write = async (bytes) => {
      const bytesWritten = Math.min(bytes.length, 5000, space);
      if (bytesWritten === 0) onFull();
      space -= bytesWritten;
      written.push(bytes.subarray(0, bytesWritten));
      return { bytesWritten };
    };
    return { write, written };
  }

  it("heeds a FileHandle's bytesWritten", async () => {
    const out = fileHandle(Infinity, () => {});
    await copy(out, data);
    expectBytes(Buffer.concat(out.written), data);
    const refuse = () => {
      throw new Error('EFBIG');
    };
    expect((await causeOf(copy(fileHandle(data.length - 1, refuse), data))).message).toBe('EFBIG');
    expect(
      (
        await causeOf(
          copy(
            fileHandle(10, () => {}),
            data,
          ),
        )
      ).message,
    ).toBe('The output takes no more bytes');
  });

  it('rejects if a file cannot be opened, even with nothing to write', async () => {
    expect((await causeOf(copy(createWriteStream(MISSING), ''))).code).toBe('ENOENT');
  });

  it('rejects if the output is already destroyed', async () => {
    const out = new PassThrough().destroy();
    await once(out, 'close');
    expect((await causeOf(copy(out, 'data'))).message).toBe('The output was closed');
  });
});

it('transferTo leaves no unhandled error if both the data and the file are bad', async () => {
  const out = createWriteStream(MISSING);
  const closing = closed(out);
  await expect(open(Buffer.from('xx')).transferTo(out)).rejects.toThrow('Not in GZIP format');
  expect(out.listenerCount('error')).toBe(1);
  await closing;
});

it('ThreadedTransfer.close() waits until a Node output has closed, and rejects if that fails', async () => {
  const destroy = (_, done) => void settle(3).then(() => done(new Error('close failed')));
  const transfer = new ThreadedTransfer('test');
  transfer.addOutput(new Writable({ write: (_chunk, _encoding, done) => done(), destroy }));
  await expect(transfer.close()).rejects.toThrow();
});

describe('an array that is detached while a read waits', () => {
  it.each(['read', 'readNBytes'])('is an IllegalStateException from %s, and for good', async (method) => {
    const [stream, target] = [open(), new Uint8Array(10)];
    const reading = stream[method](target, 0, 10);
    detach(target);
    await expect(reading).rejects.toMatchObject({ name: 'IllegalStateException' });
    await expect(stream.read()).rejects.toMatchObject({ name: 'IllegalStateException' });
  });

  it('is an IllegalStateException if it is a chunk of input', async () => {
    const stored = zlib.gzipSync(data, { level: 0 });
    const STREAMS = [
      open,
      (chunk) => createGunzip().end(chunk),
      (chunk) => {
        const { readable, writable } = new InflateStream('gzip');
        writable
          .getWriter()
          .write(chunk)
          .catch(() => {});
        return readable;
      },
    ];
    for (const start of STREAMS) {
      const chunk = new Uint8Array(Buffer.concat([stored, stored, stored]));
      const { error } = await drain(start(chunk), () => chunk.length > 0 && detach(chunk));
      expect(error.name).toBe('IllegalStateException');
    }
  });
});

describe("InflateStream's reader hears of an abort without reading on", () => {
  it.each([
    ['between writes', unfinishedGzip('some output')],
    ['during a write', gigabyteOfZeros()],
  ])('%s', async (_, chunk) => {
    const { readable, writable } = new InflateStream('gzip');
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    writer.write(chunk).catch(() => {});
    await reader.read();
    await settle();
    await writer.abort('stop');
    await expect(reader.closed).rejects.toBe('stop');
  });
});

describe('a stream that is kept lets go of its input', () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const afterOneByte = async (stream) => (await stream.read(), await stream.close(), stream);
  const USES = {
    'a closed twin': (chunk) => afterOneByte(open(chunk)),
    'a finished Node stream': async (chunk) => {
      const stream = createGunzip().end(chunk);
      await drain(stream);
      return stream;
    },
    'a destroyed Node stream': (chunk) => createGunzip().end(chunk).destroy(),
    'a cancelled InflateStream': async (chunk) => {
      const stream = new InflateStream('gzip');
      stream.writable
        .getWriter()
        .write(chunk)
        .catch(() => {});
      await settle();
      await stream.readable.cancel();
      return stream;
    },
    'a Decompressor': (chunk) => {
      const stream = new Decompressor('gzip', () => {});
      stream.push(chunk);
      return stream;
    },
  };

  it('in each of its kinds', async () => {
    const kept = [];
    const use = async (name, chunk = new Uint8Array(gzipped)) => [
      name,
      new WeakRef(chunk.buffer),
      await USES[name](chunk),
    ];
    for (const name of Object.keys(USES)) kept.push(await use(name));
    await settle();
    collectGarbage();
    expect(kept.filter(([, input]) => input.deref()).map(([name]) => name)).toEqual([]);
  });

  it('but not of what follows the data', async () => {
    const stream = new AsyncInflaterInputStream(sourceOf(Buffer.concat([zlib.deflateSync('a'), Buffer.from('rest')])));
    expect(`${Buffer.from((await afterOneByte(stream)).remainingInput())}`).toBe('rest');
  });
});
