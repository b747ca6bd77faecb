// Packs the package and installs it outside the checkout, for the checks that use it as a user would.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export const INSTALL = ['install', '--no-audit', '--no-fund', '--loglevel=error'];

export function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

/** Builds the package too. Returns the path of the tarball. */
export function packInto(folder: string): string {
  return path.join(folder, run('.', 'npm', 'pack', '--silent', '--pack-destination', folder).trim());
}

/** Makes a new project in `folder`, whose one dependency is `source`. */
export function installPackage(folder: string, source: string): void {
  mkdirSync(folder);
  writeFileSync(path.join(folder, 'package.json'), '{}');
  run(folder, 'npm', ...INSTALL, source);
}
