import fc from 'fast-check';
import { Inflater } from 'jinflate';
import { CutSource, inflaterOutcome, oneCallOutcome, streamOutcome } from '../../tools/shared/decoding.js';
import { assertIdenticalOutcome, assertSameOutcome } from '../../tools/shared/outcome.js';
import { cutting, damagedStreams, FORMATS, pieceSizes, runs, validStreams } from './arbitraries.js';

const cuts = fc.record({ input: pieceSizes, output: pieceSizes, bufferSize: fc.integer({ min: 1, max: 600 }) });

describe.each(FORMATS)('however $format input and output are cut,', ({ format, makeSample, open }) => {
  function throughStream(data, { input, output, bufferSize }) {
    const source = new CutSource(data, cutting(input));
    return streamOutcome(
      () => open(source, bufferSize),
      cutting(output),
      (stream) => source.position - stream.remainingInput().length,
    );
  }

  const throughInflater = (data, { input, output }) =>
    inflaterOutcome(new Inflater(format === 'deflate-raw'), data, cutting(input), cutting(output));

  it('a valid stream gives the data that was compressed, and ends at its last byte', () => {
    const property = fc.property(validStreams(makeSample), cuts, ({ data, plain }, cut) => {
      const expected = { output: plain, bytesRead: data.length };
      assertSameOutcome('the stream', throughStream(data, cut), expected);
      if (format !== 'gzip') assertSameOutcome('Inflater', throughInflater(data, cut), expected);
    });
    fc.assert(property, runs(100));
  });

  it('a damaged stream gives the first error that it gives uncut, after the same bytes', () => {
    const errors = new Set();
    const property = fc.property(damagedStreams(makeSample), cuts, (data, cut) => {
      const uncut = oneCallOutcome(data, { format });
      // Java's streams have no error for these: they return -1 for the first, and ignore the second.
      fc.pre(!/dictionary|Reserved header flags/.test(uncut.error ?? ''));
      errors.add(uncut.error);
      const streamed = throughStream(data, cut);
      assertSameOutcome('the stream', streamed, uncut);
      if (format === 'gzip') return;
      const whole = throughInflater(data, { input: [data.length], output: [1 << 16] });
      assertSameOutcome('the stream', streamed, whole);
      assertIdenticalOutcome('Inflater', throughInflater(data, cut), whole);
    });
    fc.assert(property, runs(150));
    expect(errors.size).toBeGreaterThan(6);
  });
});
