import { digestOf } from '../../src/conformance/manifest.js';
import { FORMAT_OPTION, vectors, vectorsOf } from '../../tools/shared/vectors.js';
import { bytes, jinflate, shown, useEmptyFolder } from './harness.js';

useEmptyFolder();

/** The ids of the vectors for which `isRight` is false. */
async function failuresAmong(chosen, flagsOf, isRight) {
  expect(chosen.length).toBeGreaterThan(0);
  const failures = [];
  for (const vector of chosen) {
    if (!isRight(vector, await jinflate(flagsOf(vector), { stdin: vector.bytes }))) failures.push(vector.id);
  }
  return failures;
}

const isInvalidButTakenByGzip = ({ gzip, jdk }) => gzip.status !== 1 && jdk.error !== null;
const namesCauseAndOffset = (stderr) => /^jinflate: stdin: \w.* at offset \d+( \(.*\))?\n$/.test(stderr);

describe('the command on the conformance vectors', () => {
  it("gives gzip's exit status, and its output where it succeeds", async () => {
    const chosen = vectorsOf('gzip').filter((vector) => !isInvalidButTakenByGzip(vector));
    const isRight = ({ gzip }, { status, stdout, stderr }) =>
      status === gzip.status &&
      (status === 1 || digestOf(bytes(stdout)).sha256 === gzip.sha256) &&
      (status === 0 ? stderr === '' : namesCauseAndOffset(stderr));
    expect(await failuresAmong(chosen, () => '-c', isRight)).toEqual([]);
  });

  it('rejects the DEFLATE data that gzip accepts and the JDK does not', async () => {
    const chosen = vectorsOf('gzip').filter(isInvalidButTakenByGzip);
    const isRight = ({ jdk }, { status, stderr }) => status === 1 && stderr.includes(jdk.error.message);
    expect(await failuresAmong(chosen, () => '-c', isRight)).toEqual([]);
  });

  it('writes all the good bytes of every format, and fails where strict mode does, with --strict', async () => {
    const chosen = vectors.filter(({ id, dictionary }) => !dictionary && !id.includes('reserved-flag'));
    const isRight = ({ expected: { strict } }, { status, stdout }) =>
      status === (strict.error ? 1 : 0) && stdout === shown(strict.output);
    const flagsOf = ({ format }) => `--strict --format ${FORMAT_OPTION[format]}`;
    expect(await failuresAmong(chosen, flagsOf, isRight)).toEqual([]);
  });
});
