import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as jinflate from 'jinflate';

export type Package = typeof jinflate;

/** The release that the working tree is measured against. */
export const RELEASE = 'c9551ca';

/** The folder of that release, built. The first call takes it from git, and builds it with this checkout's tools. */
export function releasedFolder(): string {
  const folder = path.resolve('build', RELEASE);
  if (existsSync(folder)) return folder;
  const unfinished = `${folder}.partial`;
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(unfinished, { recursive: true });
  const files = ['src', 'tools/package', 'package.json', 'tsconfig.json', 'tsconfig.build.json', 'LICENSE'];
  const archive = execFileSync('git', ['archive', RELEASE, ...files], { maxBuffer: Infinity });
  execFileSync('tar', ['-x'], { cwd: unfinished, input: archive });
  execFileSync(process.execPath, ['tools/package/build.mjs'], { cwd: unfinished, stdio: 'inherit' });
  renameSync(unfinished, folder);
  return folder;
}

/** The release's `jinflate`, or with `'jinflate/node'` its Node entry. It lacks the names that were added since. */
export function released<Entry = Package>(entry = 'jinflate'): Entry {
  return createRequire(path.join(releasedFolder(), 'package.json'))(entry) as Entry;
}
