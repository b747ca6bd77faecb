import zlib from 'node:zlib';
import { inflateRaw } from 'jinflate';
import { CheckpointDecoder } from '../../../src/inflate/core/checkpoint-decoder.js';
import { Status } from '../../../src/inflate/core/decoder.js';
import { Cursor } from '../../../src/io/bytes.js';
import { deflate, LAST } from '../../../tools/shared/builder/deflate.js';
import { Random } from '../../../tools/shared/random.js';
import { randomDeflate } from '../../../tools/shared/random-deflate.js';

const OTHER_STREAM = zlib.deflateRawSync('another stream, which takes over the workspace');

/** Decodes to the end, with so many bytes of input and of output a call, and notes each stop between blocks. */
function run(decoder, data, size, inputStep = Infinity, outputStep = Infinity) {
  const bytes = Buffer.alloc(size);
  const [input, output] = [new Cursor(data), new Cursor(bytes)];
  const stops = [];
  for (;;) {
    input.end = Math.min(input.position + inputStep, data.length);
    output.end = Math.min(output.position + outputStep, size);
    const status = decoder.decode(input, output);
    if (status === Status.Finished || status === Status.Damaged) return { bytes, stops, fault: decoder.fault };
    if (status !== Status.BlockEnd) continue;
    inflateRaw(OTHER_STREAM);
    const checkpoint = decoder.checkpoint();
    stops.push({ checkpoint, byte: input.position - (checkpoint.bitOffset ? 1 : 0), offset: output.position });
  }
}

function stopping() {
  const decoder = new CheckpointDecoder();
  decoder.stopsAtBlockEnd = true;
  return decoder;
}

function resumed(checkpoint) {
  const decoder = new CheckpointDecoder();
  decoder.resume(checkpoint);
  return decoder;
}

describe('CheckpointDecoder', () => {
  // A fixed block of n of these literals has 3 + 8n + 7 bits, and the stored one ends on a byte.
  const blocks = deflate().fixed().literals('ab').end().fixed().end().stored('cde').fixed(LAST).match(5, 5).end();
  const { bytes: data } = blocks.build();

  it.each([
    [Infinity, Infinity],
    [1, Infinity],
    [Infinity, 1],
  ])('stops after each block but the last, with input by %d and output by %d', (inputStep, outputStep) => {
    const { stops, bytes } = run(stopping(), data, 10, inputStep, outputStep);
    expect(bytes.toString()).toBe('abcdeabcde');
    expect(stops.map(({ byte, checkpoint, offset }) => [8 * byte + checkpoint.bitOffset, offset])).toEqual([
      [26, 2],
      [36, 2],
      [96, 5],
    ]);
  });

  it('stops after the empty stored block of a flush', () => {
    const { bytes } = deflate().stored('').stored('').fixed(LAST).end().build();
    expect(run(stopping(), bytes, 0, 1).stops.map(({ byte }) => byte)).toEqual([5, 10]);
  });

  it('does not stop unless it is asked to', () => {
    expect(run(new CheckpointDecoder(), data, 10).stops).toEqual([]);
  });

  it('refuses a match that reaches back past the window that it was given', () => {
    const decoder = resumed({ bitOffset: 0, window: Buffer.from('bcde') });
    expect(run(decoder, data.subarray(12), 5).fault).toBe('invalid distance too far back');
  });

  it('resumes from every checkpoint of random streams, at all eight bit positions', () => {
    const bitOffsets = new Set();
    for (let seed = 0; seed < 120; seed++) {
      const random = new Random(seed);
      const { data, plain } = randomDeflate(random, 1500);
      const steps = () => [random.size(20_000), 50 + random.size(100_000)];
      for (const { checkpoint, byte, offset } of run(stopping(), data, plain.length, ...steps()).stops) {
        bitOffsets.add(checkpoint.bitOffset);
        expect(plain.subarray(Math.max(offset - 32768, 0), offset).equals(checkpoint.window)).toBe(true);
        const { bytes } = run(resumed(checkpoint), data.subarray(byte), plain.length - offset, ...steps());
        expect(bytes.equals(plain.subarray(offset))).toBe(true);
      }
    }
    expect(bitOffsets.size).toBe(8);
  });
});
