import { execFileSync } from 'node:child_process';
import path from 'node:path';

describe('a gzip member of more than 4 GiB', () => {
  it('is indexed, and read across that mark and up to its wrapped ISIZE', () => {
    // The built package, in a process of its own: under coverage the same work would take minutes.
    const program = path.join(__dirname, 'past-4-gib.mjs');
    const { sizes, lastPoint, texts } = JSON.parse(execFileSync(process.execPath, [program], { encoding: 'utf8' }));
    expect(sizes.actual).toEqual(sizes.expected);
    expect(lastPoint).toBeGreaterThan(2 ** 32);
    expect(texts).toEqual(['letters sixteen ', 'letters and the end']);
  }, 120_000);
});
