// What GZIPInputStream adds. What it inherits is in ../inflate/inflating-streams.spec.ts.
import zlib from 'node:zlib';
import {
  EOFException,
  GZIPInputStream,
  IllegalArgumentException,
  IllegalStateException,
  IOException,
  OutputLimitException,
  ZipException,
} from 'jinflate';
import {
  bytes,
  drain,
  expectBytes,
  expectThrow,
  flipped,
  gzipMember,
  IdleSource,
  join,
  noise,
  prose,
  ScriptedSource,
  sourceOf,
  text,
} from '../support/streams.js';

const open = (data, ...args) => new GZIPInputStream(sourceOf(data), ...args);
const FIELDS = { name: 'caf\xe9\x80.txt', comment: 'a comment', extra: noise(300), headerCrc: true };
const first = gzipMember('first', { name: 'one' });
const second = gzipMember('second', { ...FIELDS, extra: bytes('an extra field') });
const both = join(first, second);

describe('GZIPInputStream’s header', () => {
  it('has null for each absent field, and 0 for no time', () => {
    const header = { name: null, fileName: null, comment: null, extra: null, mtime: 0, os: 3, flags: 0, offset: 0 };
    expect(open(gzipMember('a')).getHeader()).toEqual(header);
    expect(GZIPInputStream.GZIP_MAGIC).toBe(0x8b1f);
  });

  it.each([
    ['UTF-8', Buffer.from('résumé 100% 日本語 😀'), 'résumé 100% 日本語 😀'],
    ['ISO-8859-1', bytes('résumé'), 'résumé'],
    ['an overlong sequence', bytes('\xc0\xaf'), '\xc0\xaf'],
    ['an empty name', bytes(''), ''],
  ])('reads fileName from %s', (_, name, fileName) => {
    expect(open(gzipMember('a', { name })).getHeader()).toMatchObject({ name: name.toString('latin1'), fileName });
  });

  it.each([1, 7, 512])('gives every field, text as ISO-8859-1 and time unsigned, with a buffer of %i', (size) => {
    const stream = open(gzipMember('a', { ...FIELDS, mtime: 0xfedcba98, os: 255, reserved: 0xe1 }), size);
    const { extra, ...rest } = stream.getHeader();
    expect(rest).toEqual({
      name: FIELDS.name,
      fileName: FIELDS.name,
      comment: FIELDS.comment,
      mtime: 0xfedcba98,
      os: 255,
      flags: 0xff,
      offset: 0,
    });
    expectBytes(extra, FIELDS.extra);
    expect(text(stream.readAllBytes())).toBe('a');
  });

  it('tells an empty field from an absent one', () => {
    const header = open(gzipMember('a', { name: '', comment: '', extra: bytes('') })).getHeader();
    expect([header.name, header.comment, header.extra.length]).toEqual(['', '', 0]);
  });

  it('keeps the first 64 KiB of a longer name and comment, and all of the longest extra field', () => {
    const [name, comment, extra] = [text(prose(70_000)), text(prose(65_537, 2)), noise(0xffff)];
    const stream = open(gzipMember('a', { name, comment, extra, headerCrc: true }));
    expectBytes(bytes(stream.getHeader().name), name.slice(0, 65_536));
    expectBytes(bytes(stream.getHeader().comment), comment.slice(0, 65_536));
    expectBytes(stream.getHeader().extra, extra);
    expect(text(stream.readAllBytes())).toBe('a');
  });

  const header = gzipMember('', FIELDS).subarray(0, -10);

  it('is all that the constructor takes from the source', () => {
    const source = new ScriptedSource(gzipMember('abc', FIELDS));
    new GZIPInputStream(source);
    expect(source.position).toBe(header.length);
  });

  it('is an EOFException when it is cut anywhere, and the source stays open', () => {
    for (let length = 0; length < header.length; length++) {
      const source = new ScriptedSource(header.subarray(0, length));
      expectThrow(() => new GZIPInputStream(source), EOFException, '');
      expect(source.closeCount).toBe(0);
    }
    expectThrow(() => open('x'), EOFException, '');
  });

  it.each([
    ['Not in GZIP format', bytes('x\x8b')],
    ['Not in GZIP format', bytes('\x1fx')],
    ['Unsupported compression method', bytes('\x1f\x8b\x07')],
    ['Corrupt GZIP header', flipped(header, -1)],
    ['Corrupt GZIP header', flipped(header, 100)],
  ])('is "%s" as soon as the field is read', (message, data) => {
    expectThrow(() => new GZIPInputStream(new IdleSource(data)), ZipException, message);
  });
});

describe('GZIPInputStream’s trailer', () => {
  it.each([
    ['a wrong CRC', flipped(first, -5), 'ZipException: Corrupt GZIP trailer'],
    ['a wrong size', flipped(first, -1, 7), 'ZipException: Corrupt GZIP trailer'],
    ['a wrong CRC and no size', flipped(first, -8).subarray(0, -4), 'ZipException: Corrupt GZIP trailer'],
    ['a cut CRC', first.subarray(0, -6), 'EOFException: '],
    ['a cut size', first.subarray(0, -1), 'EOFException: '],
    ['no bytes', first.subarray(0, -8), 'EOFException: '],
  ])('with %s fails after all the data, and on each later read', (_, data, error) => {
    const stream = open(data);
    expect(drain(stream)).toEqual({ output: 'first', error });
    expect(drain(stream)).toEqual({ output: '', error });
    expect(stream.getBytesConsumed()).toBe(0);
  });

  it('is checked against the protected crc, and sets eos', () => {
    const stream = open(first);
    stream.readNBytes(5);
    expect([stream.crc.getValue(), stream.eos, stream.getBytesConsumed()]).toEqual([zlib.crc32('first'), false, 0]);
    expect([stream.read(), stream.eos, stream.getBytesConsumed()]).toEqual([-1, true, first.length]);

    const tampered = open(first);
    tampered.crc.update(1);
    expectThrow(() => tampered.readAllBytes(), ZipException, 'Corrupt GZIP trailer');
  });

  it('once passed, makes read return -1 even for a length of 0 or a bad range', () => {
    const stream = open(first);
    stream.readAllBytes();
    expect([stream.read(new Uint8Array(0)), stream.read(new Uint8Array(1), 5, 5)]).toEqual([-1, -1]);
  });
});

describe('GZIPInputStream, on several members,', () => {
  it('reads the next wherever the buffer or the source’s pieces end, though available() is 0', () => {
    for (let size = 1; size <= both.length; size++) {
      expect(text(open(both, size).readAllBytes())).toBe('firstsecond');
      expect(text(new GZIPInputStream(new ScriptedSource(both, size, true)).readAllBytes())).toBe('firstsecond');
    }
  });

  it('never spans two in one read, passes over empty ones, and reports each one’s header and end', () => {
    const empty = gzipMember('');
    const stream = open(join(first, empty, second, empty));
    const read = () => [stream.read(new Uint8Array(99)), stream.getHeader().name, stream.getBytesConsumed()];
    const offset = first.length + empty.length;
    expect(read()).toEqual([5, 'one', 0]);
    expect(read()).toEqual([6, FIELDS.name, offset]);
    expect([stream.getHeader().offset, stream.available(), stream.getTotalOut()]).toEqual([offset, 0, 11]);
    expect(read()).toEqual([-1, null, offset + second.length + empty.length]);
  });

  it('passes over 100,000 empty ones in one read', () => {
    const empty = gzipMember('');
    expect(text(open(join(Buffer.alloc(100_000 * empty.length, empty), first)).readAllBytes())).toBe('first');
  });

  it('starts each with an empty window', () => {
    const reachingBack = zlib.deflateRawSync('firstfirst', { dictionary: bytes('..firstfirst') });
    const stream = open(join(gzipMember('..firstfirst'), gzipMember('').subarray(0, 10), reachingBack));
    expect(drain(stream)).toEqual({ output: '..firstfirst', error: 'ZipException: invalid distance too far back' });
  });

  it('passes on the source’s exception at any byte, between members too, and then goes on from there', () => {
    for (let failAt = first.indexOf('one') + 4; failAt <= both.length; failAt++) {
      const stream = new GZIPInputStream(new ScriptedSource(both, Infinity, false, failAt));
      const { output, error } = drain(stream);
      expect([error, output + text(stream.readAllBytes())]).toEqual(['IOException: source failed', 'firstsecond']);
    }
  });

  it('counts maxOutputBytes across them', () => {
    expect(text(open(both, { maxOutputBytes: 11 }).readAllBytes())).toBe('firstsecond');
    for (const maxOutputBytes of [5, 10]) {
      expectThrow(() => open(both, { maxOutputBytes }).readAllBytes(), OutputLimitException);
    }
  });

  it('refuses resetInflater(), and a misspelt mode', () => {
    expectThrow(() => open(both).resetInflater(), IllegalStateException);
    expectThrow(() => open(both, { trailingData: 'Strict' }), IllegalArgumentException);
  });
});

describe('GZIPInputStream, with concatenated: false,', () => {
  const single = (data, options?) => open(data, { concatenated: false, ...options });

  it.each(['lenient', 'gzip'])('ends at the trailer without reading on, in %s mode', (trailingData) => {
    const stream = new GZIPInputStream(new IdleSource(first), { concatenated: false, trailingData });
    expect(drain(stream)).toEqual({ output: 'first', error: undefined });
  });

  it.each([1, 5, 512])('leaves the next member to the caller, with a buffer of %i', (size) => {
    const source = sourceOf(both);
    const stream = new GZIPInputStream(source, size, { concatenated: false });
    expect([text(stream.readAllBytes()), stream.read(), stream.getBytesConsumed()]).toEqual([
      'first',
      -1,
      first.length,
    ]);
    expectBytes(join(stream.remainingInput(), source.readAllBytes()), second);
  });

  it('rejects any further byte in strict mode, even a member', () => {
    expect(drain(single(first, { trailingData: 'strict' }))).toEqual({ output: 'first', error: undefined });
    const error = `ZipException: Trailing data at offset ${first.length}`;
    expect(drain(single(both, { trailingData: 'strict' }))).toEqual({ output: 'first', error });
  });

  describe('at nextMember()', () => {
    const long = gzipMember(prose(50_000));

    it.each([0, 1, 50_000, 50_001])('moves on after the caller has asked for %i bytes of 50,000', (count) => {
      for (const trailingData of ['lenient', 'gzip']) {
        const stream = single(join(long, second), { trailingData });
        stream.readNBytes(count);
        expect([stream.nextMember(), stream.available(), stream.getBytesConsumed()]).toEqual([true, 1, long.length]);
        expect([stream.getHeader().offset, text(stream.readAllBytes())]).toEqual([long.length, 'second']);
        expect([stream.nextMember(), stream.nextMember(), stream.read(), stream.available()]).toEqual([
          false,
          false,
          -1,
          0,
        ]);
      }
    });

    it('stops at an empty member too', () => {
      const stream = single(join(first, gzipMember('', { name: 'empty' }), first));
      const members = [];
      do members.push([stream.getHeader().name, text(stream.readAllBytes())]);
      while (stream.nextMember());
      expect(members).toEqual([
        ['one', 'first'],
        ['empty', ''],
        ['one', 'first'],
      ]);
    });

    it('moves on in strict mode, if no read has met the next member', () => {
      const stream = single(both, { trailingData: 'strict' });
      expect([stream.nextMember(), text(stream.readAllBytes()), stream.nextMember()]).toEqual([true, 'second', false]);
    });

    it('repeats the error of a strict read that has met the next member', () => {
      const stream = single(both, { trailingData: 'strict' });
      expectThrow(() => stream.readAllBytes(), ZipException);
      expectThrow(() => stream.nextMember(), ZipException);
    });

    it('checks the member that it skips, and does not pass a bad one when asked again', () => {
      const stream = single(join(flipped(long, -8), second));
      for (let attempt = 0; attempt < 2; attempt++)
        expectThrow(() => stream.nextMember(), ZipException, 'Corrupt GZIP trailer');
    });

    it('does not skip through a bomb', () => {
      expectThrow(() => single(join(long, second), { maxOutputBytes: 100 }).nextMember(), OutputLimitException);
    });

    it('can be called again after the source has thrown', () => {
      for (let failAt = first.indexOf('one') + 4; failAt < first.length + 30; failAt++) {
        const stream = new GZIPInputStream(new ScriptedSource(both, Infinity, false, failAt), { concatenated: false });
        expectThrow(() => stream.nextMember(), IOException, 'source failed');
        expect([stream.nextMember(), text(stream.readAllBytes())]).toEqual([true, 'second']);
      }
    });

    it('is refused once the stream is closed', () => {
      const stream = single(both);
      stream.close();
      expectThrow(() => stream.nextMember(), IOException, 'Stream closed');
    });
  });
});
