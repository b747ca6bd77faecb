#!/usr/bin/env node
import path from 'node:path';
import { main } from './conformance/main.js';

// This file is two folders below the package's root, both as source and as built.
const vectorFolder = path.join(__dirname, '../../conformance-vectors');

// A reader that has seen enough, such as `head`, is no reason for a stack trace.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void main(process.argv.slice(2), vectorFolder, process).then((status) => (process.exitCode = status));
