import { PassThrough, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { AsyncGZIPInputStream, AsyncInflaterInputStream, ByteArrayOutputStream, Inflater } from 'jinflate';
import {
  cut,
  drain,
  expectBytes,
  gigabyteOfZeros,
  sampleData,
  settle,
  sourceOf,
  unfinishedGzip,
  webSourceOf,
  withBadCrc,
} from './support.js';

const data = sampleData(300_000);
const gzipped = zlib.gzipSync(data);
const open = (bytes = gzipped, options?) => new AsyncGZIPInputStream(sourceOf(...cut(bytes, 5000)), options);
const text = (bytes) => Buffer.from(bytes).toString();
const failure = (name, message?) => ({ name, ...(message && { message }) });

describe('reading an asynchronous stream', () => {
  it('reads in all three forms, and gives -1 at the end without touching the buffer', async () => {
    const stream = open(zlib.gzipSync(Buffer.of(200, 201, 202, 203, 204)));
    const buffer = new Int8Array(2);
    expect(await stream.read()).toBe(200);
    expect(await stream.read(buffer, 0, 0)).toBe(0);
    expect(await stream.read(buffer)).toBe(2);
    expect(await stream.read(buffer, 1, 1)).toBe(1);
    expect(stream.available()).toBe(1);
    expect([await stream.read(), await stream.read(), await stream.read(buffer)]).toEqual([204, -1, -1]);
    expect([...buffer]).toEqual([201 - 256, 203 - 256]);
    expect([stream.available(), stream.getTotalOut()]).toEqual([0, 5]);
  });

  it('keeps the order of calls that are not awaited, also past one that fails', async () => {
    const stream = open();
    const buffer = new Uint8Array(70_002);
    const [byte, first, skipped, bad, filled, , rest] = await Promise.all([
      stream.read(),
      stream.readNBytes(99_999),
      stream.skip(20_000),
      stream.read(buffer, -1, 1).catch((error) => error.name),
      stream.readNBytes(buffer, 2, 70_000),
      stream.skipNBytes(10_000),
      stream.readAllBytes(),
    ]);
    expect([byte, skipped, bad, filled]).toEqual([data[0], 20_000, 'IndexOutOfBoundsException', 70_000]);
    expectBytes(first, data.subarray(1, 100_000));
    expectBytes(buffer.subarray(2), data.subarray(120_000, 190_000));
    expectBytes(rest, data.subarray(200_000));
  });

  it('comes up short at the end, except in skipNBytes', async () => {
    expect(await open().skip(Infinity)).toBe(data.length);
    expect(await open().readNBytes(new Uint8Array(400_000), 0, 400_000)).toBe(data.length);
    await expect(open().skipNBytes(data.length + 1)).rejects.toMatchObject(failure('EOFException'));
  });

  it('rejects bad arguments as the synchronous classes do', async () => {
    await expect(open().read(null)).rejects.toMatchObject(failure('NullPointerException'));
    await expect(open().read([0])).rejects.toMatchObject(failure('TypeError'));
    await expect(open().readNBytes(-1)).rejects.toMatchObject(failure('IllegalArgumentException', 'len < 0'));
    await expect(open().skip(-1)).rejects.toMatchObject(failure('IllegalArgumentException', 'negative skip length'));
    await expect(open().transferTo({})).rejects.toThrow('Expected an output');
    expect(() => new AsyncGZIPInputStream(gzipped)).toThrow('use the synchronous API');
    expect(() => open(gzipped, { tail: 'keep' })).toThrow('tail must be one of');
    expect(() => open().reset()).toThrow('mark/reset not supported');
    expect(open().markSupported()).toBe(false);
  });

  it.each([
    ['preserve', [true, true, true]],
    ['poison', [false, false, true]],
  ])('treats the tail as %s says, and nothing beyond it', async (tail, untouched) => {
    const buffer = Buffer.alloc(6, 7);
    expect(await open(zlib.gzipSync('abc'), { tail }).read(buffer, 0, 5)).toBe(3);
    expect([...buffer.subarray(3)].map((byte) => byte === 7)).toEqual(untouched);
  });

  it('hands out chunks that own their memory, though the source reuses its array', async () => {
    async function* reusing() {
      const array = new Uint8Array(9000);
      for (const chunk of cut(gzipped, array.length)) yield array.subarray(0, chunk.copy(array));
    }
    const { chunks, output } = await drain(new AsyncGZIPInputStream(reusing()));
    expectBytes(output, data);
    expect(chunks.every((chunk) => chunk.buffer.byteLength === chunk.length)).toBe(true);
  });

  it('decodes a gigabyte in one chunk only as far as it is read', async () => {
    const stream = new AsyncGZIPInputStream(sourceOf(gigabyteOfZeros()));
    await stream.readNBytes(1000);
    await settle();
    expect(stream.getTotalOut()).toBe(1000);
  });

  it('delivers flushed data while the source stays silent', async () => {
    const { stream } = webSourceOf([unfinishedGzip(data)], { staysOpen: true });
    expectBytes(await new AsyncGZIPInputStream(stream).readNBytes(data.length), data);
  });

  it('allows exactly maxOutputBytes, and delivers that many before refusing more', async () => {
    expectBytes(await open(gzipped, { maxOutputBytes: data.length }).readAllBytes(), data);
    const { output, error } = await drain(open(gzipped, { maxOutputBytes: data.length - 1 }));
    expectBytes(output, data.subarray(0, -1));
    expect(error.name).toBe('OutputLimitException');
  });

  it('counts only the bytes within the limit, once it is passed', async () => {
    const stream = open(gzipped, { maxOutputBytes: 1000 });
    await expect(stream.readAllBytes()).rejects.toMatchObject(failure('OutputLimitException'));
    expect(stream.getTotalOut()).toBe(1000);
  });

  it('transfers to an OutputStream, a WritableStream and a Writable, and leaves each open', async () => {
    const plain = new ByteArrayOutputStream();
    const [webChunks, nodeChunks] = [[], []];
    const web = new WritableStream({ write: (chunk) => void webChunks.push(chunk) });
    const node = new Writable({ write: (chunk, _, done) => setImmediate(() => done(void nodeChunks.push(chunk))) });
    for (const out of [plain, web, node]) expect(await open().transferTo(out)).toBe(data.length);
    for (const got of [plain.toByteArray(), Buffer.concat(webChunks), Buffer.concat(nodeChunks)])
      expectBytes(got, data);
    expect([web.locked, node.writable]).toEqual([false, true]);
  });
});

describe('transferTo', () => {
  const broken = new Error('disk full');

  it("rejects with a Writable's error, and hears the event that would otherwise end the process", async () => {
    const out = new Writable({ write: (_chunk, _encoding, done) => done(broken) });
    await expect(open().transferTo(out)).rejects.toBe(broken);
    await settle();
    expect(out.closed).toBe(true);
  });

  it.each([
    ['more data', gzipped],
    ['no more data', zlib.gzipSync('')],
  ])("rejects with a Writable's error that comes while it waits for a source with %s", async (_, bytes) => {
    const [source, out] = [new PassThrough(), new PassThrough()];
    const transfer = new AsyncGZIPInputStream(source).transferTo(out);
    out.destroy(broken);
    await settle();
    source.end(bytes);
    await expect(transfer).rejects.toBe(broken);
  });

  it('rejects if a Writable is destroyed in the middle of a write', async () => {
    const out = new Writable({ write: () => void out.destroy() });
    await expect(open().transferTo(out)).rejects.toMatchObject(failure('IOException', 'The output was closed'));
  });

  it('leaves no listener on a Writable', async () => {
    const out = new Writable({ write: (_chunk, _encoding, done) => done() });
    await open().transferTo(out);
    expect([out.listenerCount('error'), out.listenerCount('close')]).toEqual([0, 0]);
  });

  it('is rejected by close while its output is stuck, and so are the calls behind it', async () => {
    const stream = open();
    const pending = Promise.allSettled([stream.transferTo({ write: () => new Promise(() => {}) }), stream.read()]);
    await settle();
    await stream.close();
    expect((await pending).map(({ reason }) => reason.message)).toEqual(['Stream closed', 'Stream closed']);
  });
});

describe('the source of an asynchronous stream', () => {
  it('can be piped on after the end, if a Node stream, also after being taken back for a second stream', async () => {
    const [source, rest] = [new PassThrough(), new PassThrough()];
    const stream = new AsyncInflaterInputStream(source);
    for (const content of ['first', 'second']) {
      stream.resetInflater();
      const reading = stream.readAllBytes();
      await settle();
      source.write(zlib.deflateSync(content));
      expect(text(await reading)).toBe(content);
    }
    await pipeline(source.end('the rest'), rest);
    expect(text(rest.read())).toBe('the rest');
  });

  it('may be a ReadableStream that cannot be iterated', async () => {
    const { stream } = webSourceOf(cut(gzipped, 50_000));
    stream[Symbol.asyncIterator] = undefined;
    expectBytes(await new AsyncGZIPInputStream(stream).readAllBytes(), data);
  });

  it('is cancelled once by close, which rejects a pending read and all later ones', async () => {
    const { stream, seen } = webSourceOf([], { staysOpen: true });
    const gzip = new AsyncGZIPInputStream(stream);
    const pending = Promise.allSettled([gzip.read(), gzip.readAllBytes()]);
    await settle();
    await gzip.close();
    await gzip[Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]();
    expect((await pending).map(({ reason }) => reason.message)).toEqual(['Stream closed', 'Stream closed']);
    await expect(gzip.read(new Uint8Array(0))).rejects.toMatchObject(failure('IOException', 'Stream closed'));
    expect(() => gzip.available()).toThrow('Stream closed');
    expect([seen.cancels.length, stream.locked]).toEqual([1, false]);
  });

  it('does not hold up close if it is a generator that never answers', async () => {
    async function* stuck() {
      yield await new Promise(() => {});
    }
    const gzip = new AsyncGZIPInputStream(stuck());
    const pending = gzip.read().catch((error) => error.message);
    await gzip.close();
    expect(await pending).toBe('Stream closed');
  });

  it.each(['before', 'during', 'after'])('is destroyed, if a Node stream, by close %s a read', async (when) => {
    const source = new PassThrough();
    const gzip = new AsyncGZIPInputStream(source);
    if (when === 'after') source.write(gzipped);
    if (when !== 'before') gzip.read().catch(() => {});
    await settle();
    await gzip.close();
    expect(source.destroyed).toBe(true);
  });

  it('is cancelled when a loop over the chunks is left early', async () => {
    const { stream, seen } = webSourceOf(cut(gzipped, 5000));
    for await (const chunk of new AsyncGZIPInputStream(stream)) if (chunk.length > 0) break;
    expect([seen.pulls, seen.cancels.length]).toEqual([1, 1]);
  });

  it('is cancelled with the error when the data is damaged', async () => {
    const { stream, seen } = webSourceOf([withBadCrc(gzipped)], { staysOpen: true });
    const { output, error } = await drain(new AsyncGZIPInputStream(stream));
    expectBytes(output, data);
    expect(error).toMatchObject(failure('ZipException', 'Corrupt GZIP trailer'));
    expect(seen.cancels).toEqual([error]);
  });

  it('fails every later read if it throws between members, and never passes for the end', async () => {
    const broken = new Error('connection reset');
    async function* breaking() {
      yield gzipped;
      throw broken;
    }
    const gzip = new AsyncGZIPInputStream(breaking(), { trailingData: 'lenient' });
    const { output, error } = await drain(gzip);
    expectBytes(output, data);
    expect(error).toBe(broken);
    await expect(gzip.read()).rejects.toBe(broken);
  });

  it('must give bytes, not text', async () => {
    await expect(new AsyncGZIPInputStream(sourceOf('text')).read()).rejects.toThrow('got string');
  });

  it.each([1, 7, 1000])('holds, after remainingInput, exactly what follows, in chunks of %d', async (size) => {
    for (const [Class, pack] of [
      [AsyncGZIPInputStream, zlib.gzipSync],
      [AsyncInflaterInputStream, zlib.deflateSync],
    ]) {
      const { stream } = webSourceOf(cut(Buffer.concat([pack('packed'), Buffer.from('and then plain text')]), size));
      const decoding = new Class(stream);
      expect(text(await decoding.readAllBytes())).toBe('packed');
      expect(text(decoding.remainingInput()) + (await drain(stream)).output).toBe('and then plain text');
    }
  });
});

describe('AsyncGZIPInputStream', () => {
  const members = ['one', '', 'three'].map((content) => zlib.gzipSync(content));
  const offsets = [0, members[0].length, members[0].length + members[1].length];
  const all = Buffer.concat(members);

  it('reads no further than the header for getHeader', async () => {
    const { stream, seen } = webSourceOf(cut(all, 1));
    expect(await new AsyncGZIPInputStream(stream).getHeader()).toMatchObject({ name: null, mtime: 0, offset: 0 });
    expect(seen.pulls).toBe(10);
  });

  it.each([1, 1000])('reads one member at a time without concatenated, from chunks of %d', async (size) => {
    const stream = new AsyncGZIPInputStream(webSourceOf(cut(all, size)).stream, { concatenated: false });
    const found = [];
    do found.push([(await stream.getHeader()).offset, text((await drain(stream)).output), stream.getBytesConsumed()]);
    while (await stream.nextMember());
    expect(found).toEqual([
      [0, 'one', offsets[1]],
      [offsets[1], '', offsets[2]],
      [offsets[2], 'three', all.length],
    ]);
    expect([await stream.nextMember(), await stream.read()]).toEqual([false, -1]);
  });

  it.each([true, false])('skips unread members in strict mode, with concatenated %s', async (concatenated) => {
    const stream = open(all, { concatenated, trailingData: 'strict' });
    expect([await stream.nextMember(), await stream.nextMember()]).toEqual([true, true]);
    expect(text(await stream.readAllBytes())).toBe('three');
  });

  it('lets trailingData judge what nextMember finds', async () => {
    const cutHeader = Buffer.concat([members[0], members[1].subarray(0, 5)]);
    expect(await open(cutHeader, { concatenated: false, trailingData: 'lenient' }).nextMember()).toBe(false);
    await expect(open(cutHeader, { concatenated: false }).nextMember()).rejects.toMatchObject(failure('EOFException'));
  });

  it('ends at the trailer, without concatenated, while the source stays silent', async () => {
    const { stream } = webSourceOf([members[0]], { staysOpen: true });
    expect(text(await new AsyncGZIPInputStream(stream, { concatenated: false }).readAllBytes())).toBe('one');
  });

  it('passes over 100,000 empty members', async () => {
    expect(text(await open(Buffer.concat([...Array(100_000).fill(members[1]), members[2]])).readAllBytes())).toBe(
      'three',
    );
  });

  it('refuses resetInflater', () => {
    expect(() => open().resetInflater()).toThrow('use nextMember()');
  });
});

describe('AsyncInflaterInputStream', () => {
  it.each([undefined, new Inflater()])(
    'goes on to the next stream after resetInflater, awaited or not',
    async (own) => {
      const bytes = Buffer.concat(['first', 'second', 'third!!'].map((content) => zlib.deflateSync(content)));
      const stream = new AsyncInflaterInputStream(webSourceOf(cut(bytes, 9)).stream, own);
      const first = stream.readAllBytes();
      stream.resetInflater();
      expect([text(await stream.readAllBytes()), text(await first), stream.available()]).toEqual([
        'second',
        'first',
        0,
      ]);
      stream.resetInflater();
      expect([stream.available(), stream.getTotalOut()]).toEqual([1, 0]);
      expect(text(await stream.readAllBytes())).toBe('third!!');
    },
  );

  it('decodes through the methods of a subclass of Inflater, and leaves it open', async () => {
    let counted = 0;
    class Sparing extends Inflater {
      inflate(b, off, len) {
        const count = super.inflate(b, off, Math.min(len, 100));
        counted += count;
        return count;
      }
    }
    const inflater = new Sparing(true);
    const stream = new AsyncInflaterInputStream(sourceOf(...cut(zlib.deflateRawSync(data), 5000)), inflater);
    expectBytes(await stream.readAllBytes(), data);
    await stream.close();
    expect([counted, inflater.getBytesWritten()]).toEqual([data.length, data.length]);
  });

  it('takes up the work of an inflater that already has input', async () => {
    const bytes = zlib.deflateSync(data);
    const inflater = new Inflater();
    inflater.setInput(bytes, 0, 1000);
    inflater.inflate(new Uint8Array(10));
    const stream = new AsyncInflaterInputStream(sourceOf(bytes.subarray(1000)), inflater);
    expectBytes(await stream.readAllBytes(), data.subarray(10));
  });

  it('takes its tail from a supplied inflater, and refuses a second one', async () => {
    const buffer = new Uint8Array(4);
    await new AsyncInflaterInputStream(sourceOf(zlib.deflateSync('abc')), new Inflater({ tail: 'poison' })).read(
      buffer,
    );
    expect(buffer[3]).not.toBe(0);
    expect(() => new AsyncInflaterInputStream(sourceOf(), new Inflater(), { tail: 'poison' })).toThrow('tail belongs');
  });

  it('rejects data whose dictionary is missing', async () => {
    const bytes = zlib.deflateSync('abc', { dictionary: Buffer.from('abc') });
    await expect(new AsyncInflaterInputStream(sourceOf(bytes)).read()).rejects.toThrow('Missing dictionary');
  });
});
