#!/usr/bin/env node
import { fstatSync } from 'node:fs';
import { version } from '../../package.json';
import { commandLineArguments } from './gunzip/byte-string.js';
import { type Host, run } from './gunzip/command.js';
import { dieOf } from './gunzip/signals.js';

const STREAM_NAMES = ['stdin', 'stdout', 'stderr'] as const;
const DEFAULT_COLUMNS = 80;

function terminalColumns(fd: number): number | undefined {
  // Node makes a standard stream on first use, which takes time and makes a pipe non-blocking for all who share it.
  if (!fstatSync(fd).isCharacterDevice()) return undefined;
  const { isTTY, columns } = process[STREAM_NAMES[fd]] as NodeJS.WriteStream;
  return isTTY ? columns || DEFAULT_COLUMNS : undefined;
}

const host: Host = { stdin: 0, stdout: 1, stderr: 2, version, terminalColumns };

void run(commandLineArguments(), host).then((ending) => {
  if (ending === 'SIGPIPE') dieOf(ending);
  else process.exitCode = ending;
});
