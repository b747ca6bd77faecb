import zlib from 'node:zlib';
import { OutputLimitException, readZip } from 'jinflate';
import { Status } from '../../src/inflate/core/decoder.js';
import { Cursor } from '../../src/io/bytes.js';
import { Deflate64Decoder } from '../../src/zip/methods/deflate64-decoder.js';
import { Random } from '../../tools/shared/random.js';
import { DIRECTORY_READERS, STREAM_READERS } from '../../tools/shared/zip-listings.js';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { TEXT } from './support.js';

/** Gives the decoder `inputStep` bytes at a time, and space for `outputStep`. */
function decode(data, inputStep = data.length, outputStep = 1 << 20) {
  const decoder = new Deflate64Decoder();
  const [input, output] = [new Cursor(data), new Cursor(Buffer.alloc(1 << 20))];
  input.end = output.end = 0;
  for (let status = Status.NeedsInput; ; status = decoder.decode(input, output)) {
    if (status === Status.NeedsInput && input.end < data.length)
      input.end = Math.min(input.end + inputStep, data.length);
    else if (status !== Status.NeedsInput && status !== Status.Finished && status !== Status.Damaged) {
      output.end = Math.min(output.end + outputStep, output.bytes.length);
    } else
      return { status, fault: decoder.fault, used: input.position, output: output.bytes.subarray(0, output.position) };
  }
}

const abc = (length) => Buffer.alloc(length, 'abc');
const abcThenFrom = (distance) => Buffer.concat([abc(65_541), abc(65_541).subarray(-distance).subarray(0, 3)]);

/** Each is one fixed block that starts with `abc`. 7z and unzip read them all. */
const STREAMS = [
  ['the last length symbol at its least', '4b4c4a1e05004000', abc(6)],
  ['a match longer than the window', '4b4c4a1efdff4700', abc(65_541)],
  ['258 by symbol 284', '4b4c4a1ef90800', abc(261)],
  ['distance 32,769', '4b4c4a1efdff47c007000000', abcThenFrom(32_769)],
  ['distance 49,153', '4b4c4a1efdff47c00f000000', abcThenFrom(49_153)],
  ['distance 65,536', '4b4c4a1efdff47c0ffff0300', abcThenFrom(65_536)],
];

describe('Deflate64', () => {
  it.each(STREAMS)('decodes %s, in every reader', async (_, hex, plain) => {
    const data = Buffer.from(hex, 'hex');
    const bytes = buildZip(
      [undefined, 'signed'].map((descriptor) => ({ name: `${descriptor}`, method: 9, data, plain, descriptor })),
    );
    for (const read of Object.values({ ...DIRECTORY_READERS, ...STREAM_READERS })) {
      const { entries, error } = await read(bytes, {}, 3);
      expect([error, ...entries.map(([, output]) => output.equals(plain))]).toEqual([undefined, true, true]);
    }
  });

  // Without a match of 258 bytes, a DEFLATE stream is a Deflate64 stream.
  const random = new Random(1);
  const words = TEXT.split(' ');
  const text = Buffer.from(Array.from({ length: 60_000 }, () => random.pick(words)).join(' '));
  const skewed = Buffer.from(random.bytes(40_000).map((byte) => (byte < 250 ? Math.clz32(byte) : random.below(256))));
  const mixed = Buffer.concat([text, random.bytes(40_000), skewed, Buffer.alloc(200, 'ab')]);

  it.each([
    { level: 6 },
    { level: 0 },
    { strategy: zlib.constants.Z_FIXED },
    { strategy: zlib.constants.Z_HUFFMAN_ONLY },
  ])("reads zlib's blocks at %j to their last byte, however they are cut", (options) => {
    const data = zlib.deflateRawSync(mixed, options);
    for (const steps of [[], [37, 1 << 20], [1 << 20, 61]]) {
      const { status, used, output } = decode(Buffer.concat([data, Buffer.from('more')]), ...steps);
      expect([status, used, output.equals(mixed)]).toEqual([Status.Finished, data.length, true]);
    }
  });

  it('waits for more at any cut', () => {
    const data = zlib.deflateRawSync(text.subarray(0, 400));
    for (let length = 1; length < data.length; length++) {
      const { status, output } = decode(data.subarray(0, length), 1, 1);
      expect([status, output.equals(text.subarray(0, output.length))]).toEqual([Status.NeedsInput, true]);
    }
  });

  it.each(['07', '0100000000', '4b1c03', '4b044200', 'fd0000', '05c0010400000000100000000000'])(
    "fails on %s with zlib's message",
    (hex) => {
      const data = Buffer.concat([Buffer.from(hex, 'hex'), Buffer.alloc(60)]);
      const { status, fault } = decode(data);
      expect(status).toBe(Status.Damaged);
      expect(() => zlib.inflateRawSync(data)).toThrow(fault);
    },
  );

  it('stops a run of 65,538 bytes at the limit', () => {
    const bytes = buildZip([{ name: 'a', method: 9, data: Buffer.from(STREAMS[1][1], 'hex'), size: 2 ** 31 }]);
    expect(() => readZip(bytes, { maxOutputBytes: 1000 })).toThrow(OutputLimitException);
  });
});
