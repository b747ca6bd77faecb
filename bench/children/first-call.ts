// Usage: first-call MODULE FUNCTION FILE.gz FILE. Prints the milliseconds to load the module and call it once.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const [moduleName, functionName, gzipFile, plainFile] = process.argv.slice(2);
const gzip = readFileSync(gzipFile);
// By its path, because finding a package by name costs more from inside it than from outside.
const load = createRequire(__filename);
const file = load.resolve(moduleName);

const start = process.hrtime.bigint();
const output: Uint8Array = load(file)[functionName](gzip);
const nanoseconds = process.hrtime.bigint() - start;

if (!readFileSync(plainFile).equals(output)) throw new Error(`${moduleName} gave wrong bytes`);
console.log(Number(nanoseconds) / 1e6);
