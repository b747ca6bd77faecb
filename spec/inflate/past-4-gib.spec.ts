import { execFileSync } from 'node:child_process';
import path from 'node:path';

describe('a gzip member of more than 4 GiB', () => {
  it('passes its wrapped ISIZE, and leaves the long counters exact and the int ones wrapped', () => {
    // The built package, in a process of its own: under coverage the same work would take minutes.
    const program = path.join(__dirname, 'past-4-gib.mjs');
    const { size, inputSize, ...counters } = JSON.parse(
      execFileSync(process.execPath, [program], { encoding: 'utf8' }),
    );
    expect(size).toBeGreaterThan(2 ** 32);
    expect(counters).toEqual({
      read: size,
      streamTotalOut: size,
      bytesWritten: size,
      inflaterTotalOut: size - 2 ** 32,
      inflaterTotalOutPast2GiB: -(2 ** 31),
      bytesConsumed: inputSize,
    });
  }, 120_000);
});
