// npm run test:workers [-- PATTERN]
// Installs the packed package outside the checkout, and sees that its workers start wherever it is used.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { crc32, gunzipSync } from 'node:zlib';
import { installPackage, packInto } from '../package/install.js';
import { closeBrowser, PAGE_SET_UPS } from './pages.js';
import type { Outcome, SetUp } from './project.js';
import { lifetimeChecks, NODE_SET_UPS, OTHER_SET_UPS } from './servers.js';

/** Every set-up must write the bytes that the calling thread does, which `node:zlib` has read back. */
async function expectedCrc(project: string): Promise<number> {
  const load = createRequire(path.join(project, 'package.json'));
  load('./probe.js');
  const { gzip, WorkerPool } = load('jinflate/parallel');
  const data = (globalThis as unknown as { sampleData(): Uint8Array }).sampleData();
  const compressed = await gzip(data, { pool: new WorkerPool({ threads: 0 }) });
  assert.ok(gunzipSync(compressed).equals(data));
  return crc32(compressed);
}

async function checkSetUp(setUp: SetUp, project: string, crcOfCompressed: number): Promise<void> {
  const hasWorkers = !setUp.isOnCallingThread;
  assert.deepEqual(await setUp.run(project), {
    workersCompressed: hasWorkers,
    workersDecoded: hasWorkers,
    isRight: true,
    error: 'Z_BUF_ERROR',
    crcOfCompressed,
  } satisfies Outcome);
}

async function checkAll(project: string, pattern: RegExp): Promise<void> {
  const crc = await expectedCrc(project);
  const checks = [...NODE_SET_UPS, ...OTHER_SET_UPS, ...PAGE_SET_UPS]
    .map((setUp): [string, () => unknown] => [setUp.name, () => checkSetUp(setUp, project, crc)])
    .concat(lifetimeChecks(project))
    .filter(([name]) => pattern.test(name));
  assert.ok(checks.length > 0, `No check matches ${pattern}`);
  for (const [name, check] of checks) {
    try {
      await check();
      console.log(`passed: ${name}`);
    } catch (error) {
      console.log(`FAILED: ${name}\n${(error as Error).message}`);
      process.exitCode = 1;
    }
  }
}

async function main(): Promise<void> {
  const scratch = mkdtempSync(path.join(tmpdir(), 'jinflate-workers-'));
  try {
    const project = path.join(scratch, 'project');
    installPackage(project, packInto(scratch));
    cpSync(path.join(__dirname, 'app'), project, { recursive: true });
    await checkAll(project, new RegExp(process.argv[2] ?? '', 'i'));
  } finally {
    await closeBrowser();
    rmSync(scratch, { recursive: true });
  }
}

void main();
