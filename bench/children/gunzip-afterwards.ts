// node gunzip-afterwards.js DATA GZIP ZIP
// Prints the plain `gunzip`'s time as a multiple of MD5's: at first, after every call of `jinflate/parallel`, and after a
// transfer.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { gunzip } from 'jinflate';
import { WorkerPool } from 'jinflate/parallel';
import { CALLS } from '../holds.js';
import { bestSeconds } from '../measure.js';

async function main(): Promise<void> {
  const [data, gzip, zip] = process.argv.slice(2).map((file) => readFileSync(file));
  const [sample, into] = [gzipSync(data.subarray(0, 2_000_000)), new Uint8Array(2_000_000)];
  // The hash follows the machine's speed. zlib's time would also depend on the state of the allocator.
  const time = (): number => {
    const [ours, md5] = bestSeconds(
      100,
      () => gunzip(sample, { into }),
      () => createHash('md5').update(into).digest(),
    );
    return ours / md5;
  };
  time();
  const before = time();
  const pool = new WorkerPool();
  for (const call of Object.values(CALLS)) await call({ data, gzip, zip }, { pool });
  await pool.close();
  const after = time();
  const buffer = new ArrayBuffer(8);
  structuredClone(buffer, { transfer: [buffer] });
  console.log(before, after, time());
}

void main();
