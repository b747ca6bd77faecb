import { accessSync, constants } from 'node:fs';
import path from 'node:path';

/** The path of the first of `names` that is on `PATH`. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(isExecutable);
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * Jest's `it` or `describe` for tests that need other programs. They are skipped if one is missing, except in CI, which
 * installs them all: there they run, and fail.
 */
export function needing<Test extends { skip: unknown }>(test: Test, ...programs: (string | undefined)[]): Test {
  return process.env.CI || programs.every(Boolean) ? test : (test.skip as Test);
}
