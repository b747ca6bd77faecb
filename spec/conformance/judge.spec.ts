import { judge } from '../../src/conformance/judge.js';
import { vectorSet } from '../../tools/shared/vectors.js';

const entries = vectorSet.manifest.vectors;
const FIRST = 'first member\n';

function verdict(id, profile, status, output = '') {
  const entry = entries.find((entry) => entry.id === id);
  return judge(vectorSet, entry, { profile }, { status, output: Buffer.from(output), message: '' });
}

describe('judge', () => {
  it("passes gzip's own results on every vector in the gzip profile", () => {
    const failures = entries
      .filter(({ gzip }) => gzip)
      .filter((entry) => {
        const { status } = entry.gzip;
        const output = status === 1 ? Buffer.alloc(0) : vectorSet.readOutput(entry.gzip);
        return !judge(vectorSet, entry, { profile: 'gzip' }, { status, output, message: '' }).passed;
      });
    expect(failures).toEqual([]);
  });

  it.each([
    ['a changed byte', 'first mumber\nsecond member\n', 7],
    ['a short output', FIRST, 13],
    ['a long output', `${FIRST}second member\n\0`, 27],
    ['no output', '', 0],
  ])('gives the first wrong offset of %s', (_, output, firstWrongOffset) => {
    expect(verdict('gzip/members-two', 'rfc', 0, output)).toMatchObject({ passed: false, firstWrongOffset });
  });

  it.each([1, 2])('fails the right output with status %i where nothing is wrong with the vector', (status) => {
    expect(verdict('gzip/members-empty-last', 'rfc', status, FIRST)).toEqual({
      passed: false,
      problem: `must succeed, but exited with status ${status}`,
    });
  });

  it.each([1, 2, 65, 255])('passes status %i, with any output, where a vector must fail', (status) => {
    expect(verdict('gzip/block-type-3', 'rfc', status, 'anything')).toEqual({ passed: true });
  });

  it.each(['gzip/block-type-3', 'gzip/trailing-text'])('fails a crash on %s', (id) => {
    expect(verdict(id, 'rfc', 'was killed by SIGSEGV', FIRST)).toEqual({
      passed: false,
      problem: 'was killed by SIGSEGV',
    });
  });

  it.each([
    [0, 'accepted'],
    [2, 'warned'],
    [1, 'rejected'],
  ])('reports status %i on trailing garbage as %s in the rfc profile', (status, choice) => {
    expect(verdict('gzip/trailing-text', 'rfc', status, FIRST)).toEqual({ passed: true, choice });
  });

  it('fails wrong output on a vector that may be accepted or rejected', () => {
    expect(verdict('gzip/trailing-text', 'rfc', 0, 'first')).toMatchObject({ passed: false, firstWrongOffset: 5 });
  });

  it('lets a decoder read on past padding to a later member only in the rfc profile', () => {
    const both = `${FIRST}second member\n`;
    expect(verdict('gzip/trailing-zero-then-member', 'rfc', 0, both).passed).toBe(true);
    expect(verdict('gzip/trailing-zero-then-member', 'gzip', 0, both).passed).toBe(false);
  });

  it.each([
    // id, profile, the statuses that pass
    ['trailing-text', 'gzip', [0, 2]],
    ['trailing-text', 'jdk', [0, 2]],
    ['trailing-text', 'strict', [1, 2]],
    ['trailing-zeros', 'gzip', [0]],
    ['trailing-zeros', 'strict', [1, 2]],
    ['trailing-wrong-method', 'gzip', [1, 2]],
    ['trailing-wrong-method', 'jdk', [0]],
    ['trailer-crc-byte-0', 'rfc', [0, 1, 2]],
    ['trailer-crc-byte-0', 'jdk', [1, 2]],
    ['members-empty-last', 'strict', [0]],
  ])('on %s in the %s profile passes just the statuses %j', (name, profile, statuses) => {
    expect([0, 1, 2].filter((status) => verdict(`gzip/${name}`, profile, status, FIRST).passed)).toEqual(statuses);
  });

  it('takes a zlib stream that the JDK leaves waiting for a dictionary as one that must fail', () => {
    expect(verdict('zlib/dictionary-missing', 'jdk', 0).passed).toBe(false);
  });
});
