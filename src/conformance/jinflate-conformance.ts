#!/usr/bin/env node
import path from 'node:path';
import { main } from './main.js';

// This file is two folders below the package's root, both as source and as built.
const vectorFolder = path.join(__dirname, '../../conformance-vectors');

// `main` learns of a failed write from its callback. Without a listener, Node would also throw the error.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

void main(process.argv.slice(2), vectorFolder, process).then((status) => (process.exitCode = status));
