// Usage: first-call require|import PACKAGE FUNCTION FILE.gz FILE
// Prints the milliseconds to load the package and call the function once.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const [loader, packageName, functionName, gzipFile, plainFile] = process.argv.slice(2);
const gzip = readFileSync(gzipFile);
const load = createRequire(__filename);

async function main(): Promise<void> {
  // Starting the loader is the same for every package, so it is left out.
  await (loader === 'import' ? import('node:os') : load.resolve(packageName));
  const start = process.hrtime.bigint();
  const exports = loader === 'import' ? await import(packageName) : load(packageName);
  const output: Uint8Array = exports[functionName](gzip);
  const nanoseconds = process.hrtime.bigint() - start;

  if (!readFileSync(plainFile).equals(output)) throw new Error(`${packageName} gave wrong bytes`);
  console.log(Number(nanoseconds) / 1e6);
}

void main();
