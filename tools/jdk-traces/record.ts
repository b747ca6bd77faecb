// Plays seeded scripts on JDK 25, and compares jinflate's answers with its.
//
//   npm run traces                                rewrites recorded/
//   npm run traces -- --count 20000 --seed 1000   checks a batch of other traces, and writes nothing
//
// --subject NAME keeps to one class or to java.io, and --scale N makes the inputs larger.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { runCommand, wholeNumber } from '../shared/command.js';
import { Random } from '../shared/random.js';
import { findJava25, javaVersion } from '../shared/jdk.js';
import { replayLine } from './java-io/replay.js';
import { replay, type Subject } from './subject.js';
import { SUBJECTS } from './subjects/index.js';
import { formatScript, parseTraces } from './trace.js';

/** Keeps a committed input to a few hundred bytes. */
const COMMITTED_SCALE = 200;
const MISMATCHES_SHOWN = 10;

/** Something to record, in `recorded/<name>.txt`. */
interface Recording {
  name: string;
  /** How many traces are committed. */
  traceCount: number;
  record(java: string, firstSeed: number, count: number, scale: number): string;
  /** Replays on jinflate. */
  check(recorded: string): { summary: string; mismatches: string[] };
}

function runJava(java: string, file: string, args: string[], input = ''): string {
  const source = path.join(__dirname, 'java', file);
  return execFileSync(java, [source, ...args], { input, encoding: 'latin1', maxBuffer: Infinity });
}

function recordingOf(subject: Subject): Recording {
  return {
    name: subject.name,
    traceCount: subject.traceCount,
    record(java, firstSeed, count, scale) {
      const seeds = Array.from({ length: count }, (_, i) => firstSeed + i);
      const scripts = seeds.map((seed) => formatScript(seed, subject.script(new Random(seed), scale)));
      return runJava(java, 'Recorder.java', [subject.name], scripts.join(''));
    },
    check(recorded) {
      const traces = parseTraces(recorded);
      const replays = traces.map((trace) => replay(subject, trace));
      const calls = traces.reduce((sum, { steps }) => sum + steps.length, 0);
      const matched = replays.reduce((sum, result) => sum + result.matched, 0);
      return {
        summary: `${traces.length} traces, ${calls} answers, ${calls - matched} excused or not compared`,
        mismatches: replays.flatMap(({ mismatch }) => mismatch ?? []),
      };
    },
  };
}

/** The streams, readers and charsets of java.io need no compressed input, so Java makes up their calls itself. */
const JAVA_IO: Recording = {
  name: 'java.io',
  traceCount: 25,
  record: (java, firstSeed, count) => runJava(java, 'JavaIoRecorder.java', [`${count}`, `${firstSeed}`]),
  check(recorded) {
    const lines = recorded.trimEnd().split(/\r?\n/);
    const mismatches = lines.flatMap((line) => {
      const actual = replayLine(line);
      return actual === line ? [] : `"${actual}", and on the JDK "${line}"`;
    });
    return { summary: `${lines.length} traces`, mismatches };
  },
};

function main(): void {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({ options: { subject: text, count: text, seed: text, scale: text } });
  const all = [...SUBJECTS.map(recordingOf), JAVA_IO];
  const chosen = all.filter(({ name }) => name === (values.subject ?? name));
  if (chosen.length === 0) throw new Error(`--subject is one of ${all.map(({ name }) => name).join(', ')}`);
  const isCommitted = (values.count ?? values.seed ?? values.scale) === undefined;
  const firstSeed = wholeNumber('seed', values.seed, 1);
  const scale = wholeNumber('scale', values.scale, COMMITTED_SCALE);
  const java = findJava25();
  console.log(`JDK ${javaVersion(java)}`);

  for (const { name, traceCount, record, check } of chosen) {
    const recorded = record(java, firstSeed, wholeNumber('count', values.count, traceCount), scale);
    if (isCommitted) writeFileSync(path.join(__dirname, 'recorded', `${name}.txt`), recorded);
    const { summary, mismatches } = check(recorded);
    console.log(`${name}: ${summary}, ${mismatches.length} mismatches`);
    for (const mismatch of mismatches.slice(0, MISMATCHES_SHOWN)) console.log(`  ${mismatch}`);
    if (mismatches.length > 0) process.exitCode = 1;
  }
}

runCommand(main);
