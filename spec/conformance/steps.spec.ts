import zlib from 'node:zlib';
import { encoderSteps, flushSteps, stepsFor } from '../../src/conformance/steps.js';

const stepsOf = (bytes, format = 'raw') => stepsFor({ format, bytes }).map(({ input, output }) => `${input} ${output}`);

describe('stepsFor', () => {
  it('gives the whole first, then single bytes, and nothing twice', () => {
    const steps = stepsOf(zlib.deflateRawSync(''));
    expect(steps).toEqual(['0 0', '1 0', '0 1', '1 1']);
  });

  it('ends a piece inside the last field of each kind', () => {
    // A header of 10 bytes, a stored block with 5 of its own and 100 of data, CRC32 and ISIZE.
    const steps = stepsOf(zlib.gzipSync(Buffer.alloc(100), { level: 0 }), 'gzip');
    expect(steps).toEqual(expect.arrayContaining(['65 0', '117 0', '121 0']));
  });

  it('fills the output inside the last match, just before the end, and at the end', () => {
    const steps = stepsOf(zlib.deflateRawSync(`${'-'.repeat(101)}xy`));
    expect(steps).toEqual(expect.arrayContaining([expect.stringMatching(/^0 5\d$/), '0 102', '0 103']));
  });

  it('takes a long output round the window, but not in single bytes', () => {
    const steps = stepsOf(zlib.deflateRawSync(Buffer.alloc(600_000)));
    expect(steps).toEqual(expect.arrayContaining(['19 0', '0 263', '0 32749', '0 32768', '0 32771']));
    expect(steps.filter((pair) => /\b1\b/.test(pair))).toEqual([]);
  });
});

describe("an encoder's steps", () => {
  it.each([0, 1, 100, 2 ** 20])('start with the whole, and leave a flush more than 6 bytes, for %i bytes', (size) => {
    expect(encoderSteps(size)[0]).toEqual({ input: 0, output: 0 });
    expect(flushSteps(size)).not.toEqual([]);
    expect(flushSteps(size).filter(({ output }) => output > 0 && output <= 6)).toEqual([]);
  });
});
