import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { findProgram, needing } from '../../tools/shared/programs.js';
import { noise } from '../support/streams.js';
import { runExample, temporaryFolder } from './run-example.js';

const folder = temporaryFolder();
const bgzip = findProgram('bgzip');

describe('examples/bgzf-writer.ts', () => {
  const data = Buffer.concat([noise(140_000), Buffer.alloc(100_000, 'ACGT TTGA\n')]);
  const output = join(folder, 'out.bgz');
  let written;
  beforeAll(() => {
    writeFileSync(join(folder, 'in.gz'), gzipSync(data));
    written = runExample('bgzf-writer.ts', join(folder, 'in.gz'));
    writeFileSync(output, written.stdout);
  });

  it("writes gzip that ends with the specification's end marker", () => {
    expect([written.status, gunzipSync(written.stdout).equals(data)]).toEqual([0, true]);
    expect(written.stdout.subarray(-28).toString('hex')).toBe(
      '1f8b08040000000000ff0600424302001b0003000000000000000000',
    );
  });

  needing(it, bgzip)('writes blocks that bgzip tests, indexes and seeks in', () => {
    for (const flag of ['-t', '-r']) {
      const { status, stderr } = spawnSync(bgzip, [flag, output]);
      expect([flag, status, stderr.toString()]).toEqual([flag, 0, '']);
    }
    expect(spawnSync(bgzip, ['-b', '200000', '-s', '30', output]).stdout.equals(data.subarray(200_000, 200_030))).toBe(
      true,
    );
  });
});
