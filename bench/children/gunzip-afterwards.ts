// node gunzip-afterwards.js DATA GZIP ZIP
// Prints the plain `gunzip`'s time as a multiple of zlib's: at first, after every call of `jinflate/parallel`, and after a
// transfer.
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { gunzip } from 'jinflate';
import { WorkerPool } from 'jinflate/parallel';
import { CALLS } from '../holds.js';
import { bestSeconds } from '../measure.js';

async function main(): Promise<void> {
  const [data, gzip, zip] = process.argv.slice(2).map((file) => readFileSync(file));
  const [sample, into] = [gzipSync(data.subarray(0, 2_000_000)), new Uint8Array(2_000_000)];
  const time = (): number => {
    const [ours, zlib] = bestSeconds(
      100,
      () => gunzip(sample, { into }),
      () => gunzipSync(sample, { chunkSize: 1 << 21 }),
    );
    return ours / zlib;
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
