// Plays seeded scripts on JDK 25, and compares jinflate's answers with its.
//
//   npm run traces                                rewrites recorded/
//   npm run traces -- --count 20000 --seed 1000   checks a batch of other traces, and writes nothing
//
// --subject NAME keeps to one class, and --scale N makes the inputs larger.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { runCommand, wholeNumber } from '../fuzz/command.js';
import { Random } from '../fuzz/random.js';
import { findJava25, javaVersion } from '../scripts/jdk.js';
import { replay, type Subject } from './subject.js';
import { SUBJECTS } from './subjects/index.js';
import { formatScript, parseTraces } from './trace.js';

/** Keeps a committed input to a few hundred bytes. */
const COMMITTED_SCALE = 200;
const MISMATCHES_SHOWN = 10;

function record(java: string, subject: Subject, seeds: number[], scale: number): string {
  const input = seeds.map((seed) => formatScript(seed, subject.script(new Random(seed), scale))).join('');
  const recorder = path.join(__dirname, 'java', 'Recorder.java');
  return execFileSync(java, [recorder, subject.name], { input, encoding: 'latin1', maxBuffer: Infinity });
}

/** Prints how jinflate does on the traces, and returns whether it matched them all. */
function check(subject: Subject, recording: string): boolean {
  const traces = parseTraces(recording);
  const replays = traces.map((trace) => replay(subject, trace));
  const calls = traces.reduce((sum, { steps }) => sum + steps.length, 0);
  const matched = replays.reduce((sum, result) => sum + result.matched, 0);
  const mismatches = replays.flatMap(({ mismatch }) => mismatch ?? []);
  console.log(
    `${subject.name}: ${traces.length} traces, ${matched} of ${calls} answers alike, ${mismatches.length} mismatches`,
  );
  for (const mismatch of mismatches.slice(0, MISMATCHES_SHOWN)) console.log(`  ${mismatch}`);
  return mismatches.length === 0;
}

function main(): void {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({ options: { subject: text, count: text, seed: text, scale: text } });
  const subjects = SUBJECTS.filter(({ name }) => name === (values.subject ?? name));
  if (subjects.length === 0) throw new Error(`--subject is one of ${SUBJECTS.map(({ name }) => name).join(', ')}`);
  const isCommitted = (values.count ?? values.seed ?? values.scale) === undefined;
  const firstSeed = wholeNumber('seed', values.seed, 1);
  const java = findJava25();
  console.log(`JDK ${javaVersion(java)}`);

  for (const subject of subjects) {
    const seeds = Array.from(
      { length: wholeNumber('count', values.count, subject.traceCount) },
      (_, i) => firstSeed + i,
    );
    const recording = record(java, subject, seeds, wholeNumber('scale', values.scale, COMMITTED_SCALE));
    if (isCommitted) writeFileSync(path.join(__dirname, 'recorded', `${subject.name}.txt`), recording);
    if (!check(subject, recording)) process.exitCode = 1;
  }
}

runCommand(main);
