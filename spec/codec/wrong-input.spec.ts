import zlib from 'node:zlib';
import { decompress, gunzip, inflateRaw, ZipException } from 'jinflate';
import { expectBytes, expectThrow, join, prose } from '../support/streams.js';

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
