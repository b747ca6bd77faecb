import { execFileSync } from 'node:child_process';
import path from 'node:path';

describe('a gzip member of more than 4 GiB', () => {
  it('passes its wrapped ISIZE, and leaves the long counters exact and the int ones wrapped', () => {
    // The built package, in a process of its own: under coverage the same work would take minutes.
    const program = path.join(__dirname, 'past-4-gib.mjs');
    const { size, bodySize, longs, ints } = JSON.parse(execFileSync(process.execPath, [program], { encoding: 'utf8' }));
    expect(Math.min(size, bodySize)).toBeGreaterThan(2 ** 32);
    expect(longs).toEqual([size, size, size, bodySize, 10 + bodySize + 8]);
    expect(ints).toEqual([-(2 ** 31), size - 2 ** 32, bodySize - 2 ** 32]);
  }, 120_000);
});
