// `npm run test:conformance [-- TEXT]`: runs the built kit on the adapters that it ships, on our compressor at every
// level and strategy, and on releases whose faults it must catch. TEXT chooses the runs whose names contain it.
import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { boundaryInputs, dictionaryInputs, encoderInputs } from '../../src/conformance/encoder-inputs.js';
import { FORMATS } from '../../src/conformance/options.js';
import type { Report } from '../../src/conformance/report/report.js';
import { formatReport } from '../../src/conformance/report/text.js';
import { findJava25 } from '../shared/jdk.js';

const ADAPTERS = 'conformance-vectors/adapters';
const BUILT = 'build/conformance';
const FORMAT_NAMES = Object.keys(FORMATS);
const STRATEGIES = ['default', 'filtered', 'Huffman only'];

interface Trial {
  name: string;
  options: string[];
  adapter: string[];
  /** By default, there must be no warning, and no failure but the known ones. */
  isRight?: (report: Report) => boolean;
}

const node = (...args: string[]): string[] => [process.execPath, ...args];

function shippedAdapters(): Trial[] {
  const java = findJava25();
  execFileSync(path.join(path.dirname(java), 'javac'), ['-d', BUILT, `${ADAPTERS}/JdkAdapter.java`]);
  execFileSync('cc', ['-O2', '-Wall', '-Werror', '-o', `${BUILT}/zlib-adapter`, `${ADAPTERS}/zlib-adapter.c`, '-lz']);
  const known = ['--known', 'tools/conformance/jdk-known-failures.txt'];
  const libraries = [
    { name: 'Python', options: [], adapter: ['python3', `${ADAPTERS}/zlib_adapter.py`] },
    { name: 'JDK', options: known, adapter: [java, '-cp', BUILT, 'JdkAdapter'] },
    { name: 'zlib', options: [], adapter: [`${BUILT}/zlib-adapter`] },
    { name: 'jinflate', options: [], adapter: node(`${ADAPTERS}/jinflate.mjs`) },
  ];
  return libraries.flatMap(({ name, options, adapter }) =>
    FORMAT_NAMES.flatMap((format) => [
      { name: `${name} decodes ${format}`, options: [...options, '--format', format], adapter },
      { name: `${name} encodes ${format}`, options: ['--encode', '--format', format], adapter },
    ]),
  );
}

/** The formats differ only in their framing, so they take turns: each level and each strategy meets all three. */
function ourCompressor(): Trial[] {
  // The inputs of about 1 MiB take half of a run's time, so one of them stands for all.
  const inputs = [...encoderInputs(), ...boundaryInputs(), ...dictionaryInputs()].filter(
    ({ data }) => data.length < 1e6,
  );
  const only = [...inputs.map(({ name }) => name), `size-${2 ** 20 + 1}`].map((name) => `--only=encode-${name}`);
  const levels = STRATEGIES.flatMap((strategyName, strategy) =>
    Array.from({ length: 10 }, (_, level) => {
      const format = FORMAT_NAMES[(level + strategy) % FORMAT_NAMES.length];
      return {
        name: `jinflate encodes ${format} at level ${level}, ${strategyName}`,
        options: ['--encode', '--format', format, ...only],
        adapter: node(`${ADAPTERS}/jinflate.mjs`, `${level}`, `${strategy}`),
      };
    }),
  );
  const optimal = {
    name: 'jinflate encodes deflate at the optimal level',
    options: ['--encode', '--format', 'deflate', ...only],
    adapter: node(`${ADAPTERS}/jinflate.mjs`, 'optimal'),
  };
  return [...levels, optimal];
}

/** The inputs of 1 MiB go to workers in five pieces. */
function parallelCompressor(): Trial[] {
  return [6, 1, 9, 0].map((level, i) => {
    const format = FORMAT_NAMES[i % FORMAT_NAMES.length];
    return {
      name: `jinflate/parallel encodes ${format} at level ${level}`,
      options: ['--encode', '--format', format],
      adapter: node('tools/conformance/parallel.mjs', `${level}`),
    };
  });
}

function faultyReleases(): Trial[] {
  return [
    {
      name: 'fflate 0.7.0 is caught refusing a member in pieces',
      options: ['--only', 'gzip/stored-block'],
      adapter: node('tools/conformance/fflate.mjs', 'fflate-0.7.0'),
      isRight: (report) => fails(report, 'decode', /^must succeed/),
    },
    {
      name: 'pako 2.2.0 is caught losing a member in pieces',
      options: ['--only', 'gzip/members-two'],
      adapter: node('tools/conformance/pako.mjs', 'pako-2.2.0'),
      isRight: (report) => fails(report, 'decode', /^wrong output/),
    },
    {
      name: 'fflate 0.8.3 is caught writing invalid output after a flush',
      options: ['--encode', '--only', 'encode-zeros-last'],
      adapter: node('tools/conformance/fflate.mjs', 'fflate-0.8.3'),
      isRight: (report) => fails(report, 'encode-flush', /^invalid output/),
    },
  ];
}

/** Whether the first vector failed in pieces. A vector stops at its first failure, so it had passed whole. */
function fails({ results: [result] }: Report, verb: string, problem: RegExp): boolean {
  return (
    !result.passed && problem.test(result.problem) && result.request?.verb === verb && result.request.inputStep > 0
  );
}

function isClean({ failed, known, staleKnown, results }: Report): boolean {
  return failed === known && staleKnown.length === 0 && results.every((result) => !result.passed || !result.warnings);
}

async function runTrial({ name, options, adapter, isRight = isClean }: Trial): Promise<void> {
  const args = [
    'dist/bin/jinflate-conformance.js',
    '--json',
    '--adapter',
    '--timeout',
    '60',
    ...options,
    '--',
    ...adapter,
  ];
  const settings = { maxBuffer: Infinity, env: { ...process.env, TMPDIR: path.resolve(BUILT) } };
  const { stdout, stderr } = await new Promise<{ stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, args, settings, (_, stdout, stderr) => resolve({ stdout, stderr }));
  });
  // The runner writes to standard error only if the run could not be made.
  const report = stderr || !stdout ? undefined : (JSON.parse(stdout) as Report);
  if (report && isRight(report)) {
    console.log(`ok    ${name}: ${report.passed} passed, ${report.failed} failed`);
  } else {
    console.log(`FAIL  ${name}\n${report ? formatReport(report) : stderr}`);
    process.exitCode = 1;
  }
}

async function main(): Promise<void> {
  rmSync(BUILT, { recursive: true, force: true });
  mkdirSync(BUILT, { recursive: true });
  const [text = ''] = process.argv.slice(2);
  const trials = [...shippedAdapters(), ...ourCompressor(), ...parallelCompressor(), ...faultyReleases()].filter(
    ({ name }) => name.includes(text),
  );
  if (trials.length === 0) throw new Error(`No run has "${text}" in its name.`);
  const queue = trials.values();
  const work = async (): Promise<void> => {
    for (const trial of queue) await runTrial(trial);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

void main();
