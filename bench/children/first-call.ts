// Usage: first-call require|import PACKAGE FUNCTION [INPUT EXPECTED]
// Loads the function, and with INPUT calls it once. Prints the milliseconds of the load, and of the call.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const [loader, packageName, functionName, inputFile, expectedFile] = process.argv.slice(2);
const input = inputFile && readFileSync(inputFile);
const load = createRequire(__filename);

async function main(): Promise<void> {
  // Starting the loader is the same for every package, so it is left out.
  await (loader === 'import' ? import('node:os') : load.resolve(packageName));
  const start = process.hrtime.bigint();
  const call = (loader === 'import' ? await import(packageName) : load(packageName))[functionName];
  const loaded = process.hrtime.bigint();
  const output = input && call(input);
  const end = process.hrtime.bigint();

  if (typeof call !== 'function') throw new Error(`${packageName} has no ${functionName}`);
  if (input && !readFileSync(expectedFile).equals(output)) throw new Error(`${packageName} gave wrong bytes`);
  console.log(Number(loaded - start) / 1e6, Number(end - loaded) / 1e6);
}

void main();
