import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import type { Task } from './tasks.js';

export const ROOT = path.join(__dirname, '../..');
/** The package as one ES module, for the runtimes that cannot resolve a package's name. */
export const SELF_CONTAINED_MODULE = path.join(ROOT, 'dist/jinflate.mjs');
export const TIME_LIMIT_MILLISECONDS = 300_000;

export interface Runtime {
  name: string;
  /** The names that its executable goes by. */
  commands: string[];
  version(executable: string): string;
  /** Runs a task's program, and gives its result. */
  run(executable: string, task: Task): Promise<unknown>;
  /** Checks of its own beyond the vectors. It gives a line for each that passed, and throws if one fails. */
  checkMore?(executable: string): Promise<string[]>;
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A variable such as `CHROMIUM` or `DENO` overrides the search of PATH. */
export function findExecutable({ name, commands }: Runtime): string | undefined {
  const chosen = process.env[name.toUpperCase()];
  if (chosen) return chosen;
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return commands.flatMap((command) => folders.map((folder) => path.join(folder, command + suffix))).find(isExecutable);
}

export function versionIn(text: string): string {
  return /\d+[.-]\d+[.-][\d.]+/.exec(text)?.[0] ?? 'of unknown version';
}

/** A task's program as one module. It imports the built package, untouched, from `specifier`. */
export async function bundleProgram({ program }: Task, specifier: string): Promise<Uint8Array> {
  const { outputFiles } = await build({
    entryPoints: [path.join(__dirname, 'guest', `${program}.ts`)],
    bundle: true,
    format: 'esm',
    target: 'es2022',
    write: false,
    alias: { 'jinflate/lite': path.join(ROOT, 'dist/esm/lite/index.js') },
    plugins: [
      {
        name: 'built-package',
        setup: (bundler) => bundler.onResolve({ filter: /^jinflate$/ }, () => ({ path: specifier, external: true })),
      },
    ],
  });
  return outputFiles[0].contents;
}
