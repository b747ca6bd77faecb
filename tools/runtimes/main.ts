// npm run test:runtimes [-- [--speed] [node] [chromium] [firefox] [deno] [bun] [quickjs]]
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { chromium } from './chromium.js';
import { firefox } from './firefox.js';
import type { Report, SpeedReport } from './guest/protocol.js';
import { findExecutable, type Runtime, SELF_CONTAINED_MODULE } from './runtime.js';
import { bun, deno, node, quickJs } from './shells.js';
import { compressionTask, speedTask, vectorTask } from './tasks.js';

const RUNTIMES = [node, chromium, firefox, deno, bun, quickJs];
const MAX_FAILURES_SHOWN = 20;
const SPEED_HEADING = `| Runtime | jinflate, MB/s | pako, MB/s | fflate, MB/s | × pako | × fflate |
| --- | ---: | ---: | ---: | ---: | ---: |`;

function runtimeNamed(name: string): Runtime {
  const runtime = RUNTIMES.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
  if (runtime) return runtime;
  throw new Error(`no runtime is called ${name}: choose from ${RUNTIMES.map((known) => known.name).join(', ')}`);
}

async function test(runtime: Runtime, executable: string): Promise<void> {
  console.log(`${runtime.name} ${runtime.version(executable)}`);
  let isRight = true;
  for (const [title, task] of [
    ['decoding the vectors', vectorTask],
    ['compressing to the same bytes', compressionTask],
  ] as const) {
    const { apis, passed, failures } = (await runtime.run(executable, task())) as Report;
    console.log(`  ${title}: ${passed} passed, ${failures.length} failed, through ${apis.join(', ')}`);
    for (const failure of failures.slice(0, MAX_FAILURES_SHOWN)) console.log(`  FAILED ${failure}`);
    isRight &&= failures.length === 0 && passed > 0;
  }
  for (const line of (await runtime.checkMore?.(executable)) ?? []) console.log(`  passed: ${line}`);
  if (!isRight) throw new Error('not every check passed');
}

async function printSpeed(runtime: Runtime, executable: string): Promise<void> {
  const { jinflate, pako, fflate } = (await runtime.run(executable, speedTask())) as SpeedReport;
  const speeds = [jinflate, pako, fflate].map((speed) => speed.toFixed(speed < 100 ? 1 : 0));
  const ratios = [pako, fflate].map((speed) => (jinflate / speed).toFixed(2));
  console.log(`| ${[`${runtime.name} ${runtime.version(executable)}`, ...speeds, ...ratios].join(' | ')} |`);
}

function fail(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options: { speed: { type: 'boolean' } }, allowPositionals: true });
  const named = positionals.map(runtimeNamed);
  if (!existsSync(SELF_CONTAINED_MODULE)) throw new Error('the package is not built: run `npm run build`');
  if (values.speed) console.log(SPEED_HEADING);

  let found = 0;
  for (const runtime of named.length > 0 ? named : RUNTIMES) {
    const executable = findExecutable(runtime);
    if (executable) {
      found++;
      const job = values.speed ? printSpeed : test;
      await job(runtime, executable).catch((error: Error) => fail(`${runtime.name}: ${error.message}`));
    } else {
      const reason = `${runtime.commands[0]} is not on PATH, and ${runtime.name.toUpperCase()} is not set`;
      if (named.length > 0) fail(`${runtime.name}: ${reason}`);
      else console.error(`${runtime.name}: skipped, since ${reason}`);
    }
  }
  if (found === 0) throw new Error('no runtime was run');
}

main().catch((error: Error) => fail(`test:runtimes: ${error.message}`));
