import vm from 'node:vm';
import zlib from 'node:zlib';
import {
  decompress,
  EOFException,
  gunzip,
  IllegalArgumentException,
  inflate,
  inflateRaw,
  NullPointerException,
  OutputLimitException,
  ZipException,
} from 'jinflate';
import {
  ARRAY_KINDS,
  bytes,
  expectBytes,
  expectThrow,
  flipped,
  join,
  noise,
  NOT_BYTES,
  prose,
  rawThenFault,
  text,
  thrownBy,
} from '../support/streams.js';

const plain = join(prose(5000), noise(500));
const long = join(...Array(9).fill(prose(300_000)));

function expectOwnBuffer(result, expected) {
  expectBytes(result, expected);
  expect([result.constructor, result.byteOffset, result.buffer.byteLength]).toEqual([Uint8Array, 0, expected.length]);
}

describe.each([
  { decode: gunzip, compress: zlib.gzipSync, format: 'gzip', headerSize: 10 },
  { decode: inflate, compress: zlib.deflateSync, format: 'deflate', headerSize: 2 },
  { decode: inflateRaw, compress: zlib.deflateRawSync, format: 'deflate-raw', headerSize: 0 },
])('$decode.name', ({ decode, compress, format, headerSize }) => {
  const compressed = compress(plain);
  const compressedLong = compress(long);
  const damagedAfter = (data) => join(compressed.subarray(0, headerSize), rawThenFault(data));

  it('returns a Uint8Array that fills its own ArrayBuffer, at any size', () => {
    const sizes = [0, 1, 32_768, 65_536, 2 ** 20 - 1, 2 ** 20, 2 ** 20 + 1, 2 ** 19];
    for (const data of [long, ...sizes.map((size) => Buffer.alloc(size, 'abc'))])
      expectOwnBuffer(decode(compress(data)), data);
  });

  it('does not touch its input, or a result that it has returned', () => {
    const input = Buffer.from(compressed);
    const result = decode(input);
    decode(compressedLong);
    expectBytes(result, plain);
    expectBytes(input, compressed);
  });

  it.each(ARRAY_KINDS)('decodes from and into %s', (_, make) => {
    expectOwnBuffer(decode(make(compressed)), plain);
    const into = make(Buffer.alloc(plain.length + 9));
    const result = decode(compressed, { into });
    expectBytes(result, plain);
    expect([result.constructor, result.buffer === into.buffer, result.byteOffset]).toEqual([
      Uint8Array,
      true,
      into.byteOffset,
    ]);
  });

  it('takes an ArrayBuffer, shared or of another realm too', () => {
    const shared = new Uint8Array(new SharedArrayBuffer(compressed.length));
    shared.set(compressed);
    const foreign = vm.runInNewContext('new Uint8Array(compressed)', { compressed });
    for (const { buffer } of [new Uint8Array(compressed), shared, foreign]) expectBytes(decode(buffer), plain);
  });

  it('rejects null, what is not bytes, and bad options', () => {
    expectThrow(() => decode(null), NullPointerException);
    for (const value of NOT_BYTES.filter((value) => !ArrayBuffer.isView(value))) {
      expectThrow(() => decode(value), TypeError);
      expectThrow(() => decode(compressed, { into: value }), TypeError);
    }
    const sizes = [-1, NaN, 0.5, '9'].flatMap((size) => [{ maxOutputBytes: size }, { sizeHint: size }]);
    for (const options of [...sizes, { trailingData: 'ignore' }]) {
      expectThrow(() => decode(compressed, options), IllegalArgumentException);
    }
  });

  it('throws the streams’ errors for cut, empty and damaged data', () => {
    expectThrow(() => decode(compressed.subarray(0, 99)), EOFException, 'Unexpected end of ZLIB input stream');
    expectThrow(() => decode(new Uint8Array(0)), EOFException);
    expectThrow(() => decode(damagedAfter(plain)), ZipException, 'invalid block type');
    expectBytes(decode(compressed), plain);
  });

  it('ignores bytes after the stream unless it is strict', () => {
    const followed = join(compressed, 'x');
    for (const trailingData of [undefined, 'lenient', 'gzip'])
      expectOwnBuffer(decode(followed, { trailingData }), plain);
    expectBytes(decode(compressed, { trailingData: 'strict' }), plain);
    const message = `Trailing data at offset ${compressed.length}`;
    expectThrow(() => decode(followed, { trailingData: 'strict' }), ZipException, message);
  });

  it.each([0, 1, long.length - 1, long.length, long.length + 1, 2 ** 40])(
    'gives the same result with sizeHint %d',
    (sizeHint) => {
      expectOwnBuffer(decode(compressedLong, { sizeHint }), long);
    },
  );

  it.each([0, 1, 2 ** 20, long.length - 1])('allows exactly %i bytes, by maxOutputBytes or by into', (size) => {
    const [fitting, tooLong] = [size, size + 1].map((length) => compress(long.subarray(0, length), { level: 1 }));
    for (const options of [{ maxOutputBytes: size }, { into: new Uint8Array(size) }]) {
      expectBytes(decode(fitting, options), long.subarray(0, size));
      expectThrow(() => decode(tooLong, options), OutputLimitException);
    }
  });

  it('refuses an into that overlaps the data by a byte, and takes one that only touches it', () => {
    const memory = join(Buffer.alloc(plain.length), compressed, Buffer.alloc(plain.length));
    const data = memory.subarray(plain.length, -plain.length);
    for (const into of [memory.subarray(0, plain.length + 1), memory.subarray(-plain.length - 1)]) {
      expectThrow(() => decode(data, { into }), IllegalArgumentException);
    }
    for (const into of [memory.subarray(0, plain.length), memory.subarray(-plain.length)]) {
      expectBytes(decode(data, { into }), plain);
    }
  });

  it('keeps to maxOutputBytes when into or sizeHint is larger', () => {
    for (const options of [{ into: new Uint8Array(9999) }, { sizeHint: 9999 }]) {
      expectThrow(() => decode(compressed, { ...options, maxOutputBytes: 100 }), OutputLimitException);
    }
  });

  it('writes nothing outside into, whether or not the output fits', () => {
    const memory = Buffer.alloc(plain.length + 64);
    expect(() => decode(compressedLong, { into: memory.subarray(32, -32) })).toThrow(OutputLimitException);
    decode(compressed, { into: memory.subarray(32, -32) });
    expectBytes(memory, join(Buffer.alloc(32), plain, Buffer.alloc(32)));
  });

  it('reports whichever comes first of the byte too many and damage', () => {
    expectThrow(() => decode(damagedAfter('abcd'), { maxOutputBytes: 3 }), OutputLimitException);
    expectThrow(() => decode(damagedAfter('abcd'), { maxOutputBytes: 4 }), ZipException);
  });

  describe('through decompress', () => {
    it('is detected, and its end is reported', () => {
      for (const options of [undefined, { format }, { allowTruncated: true }]) {
        const { data, ...rest } = decompress(join(compressed, 'more'), options);
        expectOwnBuffer(data, plain);
        expect(rest).toEqual({ format, bytesRead: compressed.length, complete: true });
      }
      expect(decompress(new Int8Array(compressed)).format).toBe(format);
    });

    it('gives what a cut stream holds only with allowTruncated', () => {
      const cut = compressedLong.subarray(0, -1000);
      expectThrow(() => decompress(cut), EOFException);
      const { data, ...rest } = decompress(cut, { allowTruncated: true });
      expectOwnBuffer(
        data,
        zlib.inflateRawSync(cut.subarray(headerSize), { finishFlush: zlib.constants.Z_SYNC_FLUSH }),
      );
      expect(rest).toEqual({ format, bytesRead: cut.length, complete: false });
    });

    it('still throws for damage and for the limit with allowTruncated', () => {
      expectThrow(() => decompress(damagedAfter(plain), { allowTruncated: true }), ZipException);
      const options = { allowTruncated: true, maxOutputBytes: 9 };
      expectThrow(() => decompress(compressed.subarray(0, 999), options), OutputLimitException);
    });
  });
});

describe('gunzip', () => {
  const members = join(zlib.gzipSync(long), zlib.gzipSync(''), zlib.gzipSync('last'));

  it('joins all members, or gives the first with concatenated: false', () => {
    expectOwnBuffer(gunzip(members), join(long, 'last'));
    expectOwnBuffer(gunzip(members, { concatenated: false }), long);
    expect(decompress(members, { concatenated: false }).bytesRead).toBe(zlib.gzipSync(long).length);
    expectThrow(() => gunzip(members, { concatenated: false, trailingData: 'strict' }), ZipException);
  });

  it('counts maxOutputBytes across members', () => {
    expectThrow(() => gunzip(members, { maxOutputBytes: long.length + 3 }), OutputLimitException);
  });

  it('passes over 100,000 empty members', () => {
    const empty = zlib.gzipSync('');
    expect(text(gunzip(join(Buffer.alloc(100_000 * empty.length, empty), zlib.gzipSync('end'))))).toBe('end');
  });

  it.each([0, 1, plain.length + 1, 2 ** 30, 2 ** 32 - 1])(
    'takes an ISIZE of %d for a fault, and not for a size',
    (size) => {
      const lying = zlib.gzipSync(plain);
      lying.writeUInt32LE(size, lying.length - 4);
      const before = process.memoryUsage().arrayBuffers;
      expectThrow(() => gunzip(lying), ZipException, 'Corrupt GZIP trailer');
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(10_000_000);
    },
  );

  it('marks data as incomplete when only its trailer is cut', () => {
    const { data, complete } = decompress(zlib.gzipSync('whole').subarray(0, -1), { allowTruncated: true });
    expect([text(data), complete]).toEqual(['whole', false]);
  });
});

describe('the dictionary option', () => {
  const dictionary = noise(40_000);
  const data = join(dictionary.subarray(8000, 9000), long, dictionary.subarray(0, 9));
  const wrapped = zlib.deflateSync(data, { dictionary, level: 1 });
  const raw = zlib.deflateRawSync(data, { dictionary, level: 1 });

  it('serves zlib and raw data, with or without into', () => {
    expectOwnBuffer(inflate(wrapped, { dictionary }), data);
    expectOwnBuffer(inflateRaw(raw, { dictionary: new Int8Array(dictionary) }), data);
    expectBytes(decompress(wrapped, { dictionary, into: new Uint8Array(data.length) }).data, data);
  });

  it('is a ZipException when it is missing or wrong, even with allowTruncated', () => {
    expectThrow(() => inflate(wrapped), ZipException);
    expectThrow(() => inflate(wrapped, { dictionary: flipped(dictionary, 0) }), ZipException);
    expectThrow(() => decompress(wrapped, { allowTruncated: true }), ZipException);
    expectThrow(() => inflateRaw(raw), ZipException, 'invalid distance too far back');
  });

  it('is no history for zlib data that does not name it', () => {
    expectBytes(inflate(zlib.deflateSync(plain), { dictionary }), plain);
    expectThrow(() => inflate(join('\x78\x9c', raw), { dictionary }), ZipException, 'invalid distance too far back');
  });

  it('must be bytes', () => {
    expectThrow(() => inflate(wrapped, { dictionary: 'text' }), TypeError);
  });
});

describe('decompress', () => {
  it('rejects an unknown format, and does not detect when it is given one', () => {
    expectThrow(() => decompress(zlib.deflateSync('a'), { format: 'zlib' }), IllegalArgumentException);
    expectThrow(() => decompress(zlib.deflateSync('a'), { format: 'gzip' }), ZipException);
  });
});

describe('data that is plainly something else', () => {
  const filler = noise(40);

  it.each([
    ['zlib', zlib.deflateSync(plain)],
    ['zip', join('PK\x03\x04', filler)],
    ['zip', join('PK\x05\x06', Buffer.alloc(18))],
    ['bzip2', join('BZh91AY&SY', filler)],
    ['xz', join('\xfd7zXZ\0', filler)],
    ['zstd', join('\x28\xb5\x2f\xfd', filler)],
    ['base64', bytes(zlib.gzipSync(plain).toString('base64'))],
    ['base64', bytes(zlib.deflateSync('a').toString('base64'))],
  ])('is named as %s after gunzip’s usual message', (kind, data) => {
    const error = thrownBy(() => gunzip(data));
    expect(error).toBeInstanceOf(ZipException);
    expect(error.getMessage()).toMatch(new RegExp(`^Not in GZIP format .*\\b${kind}\\b`));
  });

  it('is named by the other functions too', () => {
    expect(() => inflate(zlib.gzipSync(plain))).toThrow(/^incorrect header check .*gzip/);
    expect(() => inflateRaw(zlib.gzipSync(plain))).toThrow(/^invalid block type .*gzip/);
    expect(() => inflateRaw(zlib.deflateSync(plain))).toThrow(/ .*zlib/);
    expect(() => decompress(join('\xfd7zXZ\0', filler))).toThrow(/ .*xz/);
  });

  it('is not guessed at when it is noise, text, or the right format with damage', () => {
    for (const data of [filler, bytes('Plain text, with spaces.')]) {
      expectThrow(() => gunzip(data), ZipException, 'Not in GZIP format');
    }
    expectThrow(() => inflate(flipped(zlib.deflateSync(plain), -1)), ZipException, 'incorrect data check');
  });
});
