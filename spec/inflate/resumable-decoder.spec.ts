import zlib from 'node:zlib';
import { GzipDecoder } from '../../src/gzip/gzip-decoder.js';
import { Step } from '../../src/inflate/format-decoder.js';
import { ResumableStreamDecoder } from '../../src/inflate/resumable-decoder.js';
import { Cursor } from '../../src/io/bytes.js';
import { prose } from '../../tools/shared/builder/data.js';

const TEXT = Buffer.from(prose(20_000));
/** Small buffers make zlib end a block every kilobyte or two. */
const SHORT_BLOCKS = { memLevel: 2 };
const dictionary = TEXT.subarray(5000, 9000);

function run(decoder, bytes) {
  const [input, output] = [new Cursor(bytes), new Cursor(new Uint8Array(2 * TEXT.length))];
  const stops = [];
  for (let step; (step = decoder.advance(input, output, true)) !== Step.End;) {
    if (step === Step.BlockEnd) stops.push({ position: output.position, checkpoint: decoder.checkpoint() });
  }
  return { data: Buffer.from(output.bytes.subarray(0, output.position)), stops };
}

describe.each([
  ['gzip', zlib.gzipSync(TEXT, SHORT_BLOCKS), (options, from) => new GzipDecoder(options, undefined, from), 8],
  [
    'zlib',
    zlib.deflateSync(TEXT, { ...SHORT_BLOCKS, dictionary }),
    (options, from) => new ResumableStreamDecoder('deflate', { ...options, dictionary }, from),
    4,
  ],
  [
    'raw',
    zlib.deflateRawSync(TEXT, { ...SHORT_BLOCKS, dictionary }),
    (options, from) => new ResumableStreamDecoder('deflate-raw', { ...options, dictionary }, from),
    0,
  ],
])('the decoder of %s data', (_, file, create, trailerLength) => {
  const stopping = (from?) => Object.assign(create({}, from), { stopsAtBlockEnd: true });
  const { stops } = run(stopping(), file);
  const { checkpoint: middle } = stops[3];

  it('stops between blocks only if it is asked to', () => {
    expect(new Set(stops.map(({ checkpoint }) => checkpoint.bitOffset)).size).toBeGreaterThan(3);
    expect(run(create({}, undefined), file).stops).toEqual([]);
  });

  it('goes on from each checkpoint, and counts from the start of the file', () => {
    for (const { position, checkpoint } of stops) {
      const decoder = create({}, checkpoint);
      expect(run(decoder, file.subarray(checkpoint.offset)).data.equals(TEXT.subarray(position))).toBe(true);
      expect([checkpoint.size, decoder.bytesConsumed]).toEqual([position, file.length]);
    }
  });

  it('comes from one checkpoint to the next', () => {
    const { window, ...numbers } = run(stopping(middle), file.subarray(middle.offset)).stops[0].checkpoint;
    expect(stops[4].checkpoint).toMatchObject(numbers);
    expect(Buffer.compare(window, stops[4].checkpoint.window)).toBe(0);
  });

  it('still judges what follows', () => {
    const rest = Buffer.concat([file.subarray(middle.offset), Buffer.from('junk')]);
    expect(() => run(create({ trailingData: 'strict' }, middle), rest)).toThrow(`at offset ${file.length}`);
  });

  if (trailerLength > 0) {
    it('still checks the trailer', () => {
      const decoder = create({}, { ...middle, checksum: middle.checksum ^ 1 });
      expect(() => run(decoder, file.subarray(middle.offset))).toThrow(/Corrupt GZIP trailer|incorrect data check/);
    });
  }
});
