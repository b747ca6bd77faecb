import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { judgeEncoder } from '../../src/conformance/judge-encoder.js';
import { vectors, vectorSet } from '../../tools/shared/vectors.js';
import { adapter, run, runJson, shell } from './harness.js';

const DATA = Buffer.from('to be or not to be');
const gzipped = zlib.gzipSync(DATA);

function verdict(format, output, { input = DATA, status = 0 } = {}) {
  return judgeEncoder(
    format,
    { verb: 'encode', input, steps: { input: 0, output: 0 } },
    { status, output, message: '' },
  );
}

describe('judgeEncoder', () => {
  it.each([
    ['gzip', gzipped],
    ['gzip', Buffer.concat([zlib.gzipSync('to be or'), zlib.gzipSync(' not to be')])],
    ['zlib', zlib.deflateSync(DATA)],
    ['raw', zlib.deflateRawSync(DATA, { level: 0 })],
  ])("passes zlib's %s data", (format, output) => {
    expect(verdict(format, output)).toEqual({ passed: true });
  });

  it.each([
    ['nothing', 'gzip', Buffer.alloc(0), 'there is none'],
    ['a cut trailer', 'gzip', gzipped.subarray(0, -1), 'ends too soon'],
    ['a wrong length', 'gzip', Buffer.concat([gzipped.subarray(0, -1), Buffer.of(1)]), 'ISIZE'],
    ['another format', 'zlib', gzipped, 'compression method'],
    ['no last block', 'raw', zlib.deflateRawSync(DATA, { finishFlush: zlib.constants.Z_SYNC_FLUSH }), 'ends too soon'],
    [
      'bytes after the stream',
      'raw',
      Buffer.concat([zlib.deflateRawSync(DATA), Buffer.of(0)]),
      'the stream ends after',
    ],
  ])('fails %s as invalid', (_, format, output, problem) => {
    expect(verdict(format, output)).toMatchObject({ passed: false, problem: expect.stringContaining(problem) });
  });

  it.each([
    ['to be or got to be', 9, expect.stringMatching(/^literal .*"g"$/)],
    ['to be or not to be!', 18, expect.stringMatching(/^literal .*"!"$/)],
    ['to be', 5, undefined],
  ])('fails a valid stream of %j, and names the symbol that makes the first wrong byte', (text, offset, field) => {
    expect(verdict('gzip', zlib.gzipSync(text))).toMatchObject({ passed: false, firstWrongOffset: offset, field });
  });

  it.each([1, 'was killed by SIGSEGV'])('fails the right output with the status %j', (status) => {
    expect(verdict('gzip', gzipped, { status }).passed).toBe(false);
  });

  it('warns of valid output that zlib refuses', () => {
    const { bytes, content } = vectors.find(({ id }) => id === 'raw/distance-count-32');
    expect(() => zlib.inflateRawSync(bytes)).toThrow();
    const warnings = [expect.stringContaining('zlib refuses')];
    expect(verdict('raw', bytes, { input: vectorSet.readOutput(content) })).toEqual({ passed: true, warnings });
  });
});

describe('--encode', () => {
  const RAW = ['--encode', '--format', 'deflate-raw'];

  it('passes a command that is right', async () => {
    const { stdout } = await run(['--encode', '--only', 'size-3276', '--only', 'encode-empty', '--', 'gzip']);
    expect(stdout).toBe('4 passed, 0 failed\n');
  });

  it('saves the input and the output of a failure', async () => {
    const { folder, results } = await runJson(['--encode', '--only', 'run-258', ...shell('head -c 100 | gzip')]);
    const [input, output] = [results[0].file, results[0].outputFile].map((f) => readFileSync(path.join(folder, f)));
    rmSync(folder, { recursive: true });
    expect([input, zlib.gunzipSync(output)].map(String)).toEqual(['a'.repeat(258), 'a'.repeat(100)]);
    expect(results[0].firstWrongOffset).toBe(100);
  });

  it('passes an adapter that is right, with flushes and dictionaries', async () => {
    const { stdout } = await run([...RAW, '--only', 'run-258', '--only', 'dictionary-short', ...adapter()]);
    expect(stdout).toBe('2 passed, 0 failed\n');
  });

  it('fails output that is invalid only after a flush', async () => {
    const { status, stdout } = await run([...RAW, '--only', 'run-258', ...adapter('bad-flush')]);
    rmSync(/ are in (.*)/.exec(stdout)[1], { recursive: true });
    expect(stdout).toContain('\n  with flushes: input step 1, output step 0\n  it wrote: run-258.deflate\n');
    expect(status).toBe(1);
  });

  it('warns, and passes, if a flush has no effect', async () => {
    const { status, stdout } = await run([...RAW, '--only', 'run-258', ...adapter('ignores-flush')]);
    expect(stdout).toMatch(/^WARNING a flush did not end the block.*\n {2}raw\/encode-run-258\n/);
    expect(status).toBe(0);
  });
});
