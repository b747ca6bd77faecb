import zlib from 'node:zlib';
import { decompress, gunzip, inflate, inflateRaw, ZipException } from 'jinflate';
import { expectBytes, expectThrow, join, noise, prose } from '../support/streams.js';

const plain = prose(2000);

describe('the one-call functions, given what they were not meant for,', () => {
  it('do not take JSON for a raw stream with trailing data, unless told that it is one', () => {
    const json = Buffer.from('{\n  "error": "not found"\n}');
    expect(() => decompress(json)).toThrow('looks like text');
    expectBytes(decompress(json, { format: 'deflate-raw' }).data, zlib.inflateRawSync(json));
  });

  it('still detect a raw stream that text follows', () => {
    const raw = zlib.deflateRawSync(plain);
    expect(decompress(join(raw, Buffer.from('and some text'))).bytesRead).toBe(raw.length);
  });

  it.each([{ windowBits: 9 }, { windowBits: 14 }, { dictionary: plain }])(
    'recognise zlib data made with %#',
    (options) => {
      expect(() => gunzip(zlib.deflateSync(plain, options))).toThrow('looks like zlib');
    },
  );

  it('read every member when concatenated is null', () => {
    expectBytes(gunzip(join(zlib.gzipSync(plain), zlib.gzipSync(plain)), { concatenated: null }), join(plain, plain));
  });

  it('report a bad distance right at the limit as the fault that it is', () => {
    const sevenBytesThenTooFar = Buffer.from('3334323631352bc7ad0000', 'hex');
    expect(() => zlib.inflateRawSync(sevenBytesThenTooFar)).toThrow('invalid distance too far back');
    expectThrow(() => inflateRaw(sevenBytesThenTooFar, { maxOutputBytes: 7 }), ZipException);
  });
});

describe('raw DEFLATE data', () => {
  it('is detected even if most of its bytes are letters, and something follows it', () => {
    const hex = Array.from({ length: 300 }, (_, i) => noise(1 + (i % 60), i).toString('hex'));
    for (const word of ['database', ...hex]) {
      expectBytes(decompress(join(zlib.deflateRawSync(word), '\0')).data, word);
    }
  });

  it('is named when it is given to inflate, and text and noise are not taken for it', () => {
    for (const data of [plain, 'short']) {
      expect(() => inflate(zlib.deflateRawSync(data))).toThrow(
        'incorrect header check (the data looks like raw DEFLATE)',
      );
    }
    for (const data of ['{\n  "error": "not found"\n}', 'st', noise(100)]) {
      expect(() => inflate(join(data))).toThrow(/^incorrect header check$/);
    }
  });
});
