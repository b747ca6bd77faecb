import path from 'node:path';
import { findJava25 } from '../../tools/shared/jdk.js';
import { run } from '../processes.js';
import { atMost, printTable } from '../report.js';

const CLASSES = 'build/bench/classes';

/** Runs the gzip vectors, and fails unless all give the JDK's recorded results. */
function timeRunner(options: string[], command: string[]): { seconds: number; requests: number } {
  const args = ['dist/bin/jinflate-conformance.js', '--json', '--profile', 'jdk', ...options, '--', ...command];
  const start = performance.now();
  const { requests } = JSON.parse(run(process.execPath, args).toString()) as { requests: number };
  return { seconds: (performance.now() - start) / 1000, requests };
}

/** The conformance kit on the JDK, through its adapter and as a command. Both are compiled first. */
export function conformance(): void {
  let java;
  try {
    java = findJava25();
  } catch (error) {
    console.error(`The conformance kit is left out. ${(error as Error).message}`);
    return;
  }
  const sources = ['bench/java/JdkGunzip.java', 'conformance-vectors/adapters/JdkAdapter.java'];
  run(path.join(path.dirname(java), 'javac'), ['-d', CLASSES, ...sources]);
  const adapter = timeRunner(['--adapter'], [java, '-cp', CLASSES, 'JdkAdapter']);
  const command = timeRunner([], [java, '-cp', CLASSES, 'JdkGunzip']);
  printTable(
    'The JDK on the gzip vectors',
    ['Run', 'Requests', 'Seconds', "Share of the command's time", 'Target'],
    [
      ['As a command, one for each core', `${command.requests}`, command.seconds.toFixed(1), '', ''],
      [
        'Through one adapter',
        `${adapter.requests}`,
        adapter.seconds.toFixed(1),
        ...atMost(adapter.seconds / command.seconds, 0.25, '×'),
      ],
    ],
  );
}
