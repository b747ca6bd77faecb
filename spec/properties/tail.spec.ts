import assert from 'node:assert';
import fc from 'fast-check';
import { Inflater } from 'jinflate';
import { CutSource } from '../../tools/shared/decoding.js';
import { noise } from '../support/streams.js';
import { cutting, damagedStreams, FORMATS, pieceSizes, runs, validStreams } from './arbitraries.js';

const GUARD = 40;
const BEFORE = noise(GUARD + 3000 + GUARD);
/** Calls on one stream. Later ones are like the earlier. */
const MAX_CALLS = 60;

/**
 * Offers `fill` a range of `length` bytes between guards, and checks what it wrote. `fill` returns the count of good
 * bytes, and whether the call threw after writing them.
 */
function checkCall(tail, length, fill) {
  const before = BEFORE.subarray(0, GUARD + length + GUARD);
  const buffer = Buffer.from(before);
  const { count, threw } = fill(buffer, GUARD, length);
  const isKept = (start, end) => buffer.subarray(start, end).equals(before.subarray(start, end));
  const [start, end] = [GUARD + Math.max(count, 0), GUARD + length];

  assert(isKept(0, GUARD) && isKept(end), 'a guard byte was written');
  if (tail === 'preserve' || (count <= 0 && !threw)) assert(isKept(start, end), 'the tail was written');
  if (tail === 'poison' && count > 0 && !threw) {
    assert(
      buffer.subarray(start, end).every((byte, i) => byte !== before[start + i]),
      'a tail byte was not changed',
    );
  }
  return !threw && count !== -1;
}

describe.each(['undefined', 'preserve', 'poison'])('with tail: %s, every call keeps the guarantees', (tail) => {
  const inputs = (makeSample) =>
    fc.oneof(
      validStreams(makeSample).map(({ data }) => data),
      damagedStreams(makeSample),
    );

  it.each(FORMATS.slice(0, 2))('of Inflater on $format data, valid or not', ({ format, makeSample }) => {
    const property = fc.property(inputs(makeSample), pieceSizes, pieceSizes, (data, inputSizes, outputSizes) => {
      const inflater = new Inflater(format === 'deflate-raw', { tail });
      const [nextInput, nextOutput] = [cutting(inputSizes), cutting(outputSizes)];
      const inflate = (...range) => {
        const written = inflater.getBytesWritten();
        try {
          return { count: inflater.inflate(...range) };
        } catch (error) {
          assert.equal(error.name, 'DataFormatException');
          return { count: inflater.getBytesWritten() - written, threw: true };
        }
      };
      for (let calls = 0, supplied = 0; calls < MAX_CALLS; calls++) {
        if (inflater.needsInput()) inflater.setInput(data.subarray(supplied, (supplied += nextInput())));
        if (!checkCall(tail, nextOutput(), inflate)) break;
      }
    });
    fc.assert(property, runs(40));
  });

  it.each(FORMATS)('of a stream on $format data', ({ makeSample, open }) => {
    const property = fc.property(
      validStreams(makeSample),
      pieceSizes,
      pieceSizes,
      ({ data }, inputSizes, outputSizes) => {
        const stream = open(new CutSource(data, cutting(inputSizes)), 512, tail);
        const nextOutput = cutting(outputSizes);
        const read = (...range) => ({ count: stream.read(...range) });
        for (let calls = 0; calls < MAX_CALLS && checkCall(tail, nextOutput(), read);) calls++;
      },
    );
    fc.assert(property, runs(25));
  });
});
