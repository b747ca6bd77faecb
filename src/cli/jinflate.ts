#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { commandLineArguments } from './byte-string.js';
import { statsOfStream } from './files/stats.js';
import type { Host } from './host.js';
import { run } from './main.js';
import { dieOf } from '../node/signals.js';

const STREAM_NAMES = ['stdin', 'stdout', 'stderr'] as const;
const DEFAULT_COLUMNS = 80;

function terminalColumns(fd: number): number | undefined {
  // Node makes a standard stream on first use, which takes time and makes a pipe non-blocking for all who share it.
  if (!statsOfStream(fd).isCharacterDevice()) return undefined;
  const { isTTY, columns } = process[STREAM_NAMES[fd]] as NodeJS.WriteStream;
  return isTTY ? columns || DEFAULT_COLUMNS : undefined;
}

const root = path.join(__dirname, '../..');
const { version } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8')) as { version: string };
const host: Host = {
  stdin: 0,
  stdout: 1,
  stderr: 2,
  version,
  licensePath: path.join(root, 'LICENSE'),
  terminalColumns,
};

void run(commandLineArguments(), host).then((ending) => {
  if (ending === 'SIGPIPE') dieOf(ending);
  else process.exitCode = ending;
});
