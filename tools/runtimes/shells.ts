// The runtimes that run a file from the command line.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { bundleProgram, ROOT, type Runtime, TIME_LIMIT_MILLISECONDS, versionIn } from './runtime.js';

interface Shell {
  name: string;
  command: string;
  versionFlag: string;
  runFlags: string[];
  /** How a module in a folder of build/ imports the package. */
  specifier: string;
  /** Code that defines `host`. */
  prelude: string;
}

/** Inside the checkout, `jinflate` resolves through the package's own `exports`, as it does once installed. */
const NODE_COMPATIBLE = {
  versionFlag: '--version',
  specifier: 'jinflate',
  prelude: `
    import { readFileSync } from 'node:fs';
    import * as nodeEntry from 'jinflate/node';
    if (!import.meta.resolve('jinflate').includes('/dist/')) throw new Error('This is not the built package');
    const host = { read: async (file) => new Uint8Array(readFileSync(file)), nodeEntry };`,
};

const QUICKJS_PRELUDE = `
  import * as os from 'os';
  import * as std from 'std';
  const host = {
    async read(name) {
      const bytes = new Uint8Array(os.stat(name)[0].size);
      const file = std.open(name, 'rb');
      file.read(bytes.buffer, 0, bytes.length);
      file.close();
      return bytes;
    },
  };`;

function runtimeOf({ name, command, versionFlag, runFlags, specifier, prelude }: Shell): Runtime {
  return {
    name,
    commands: [command],
    version: (executable) => versionIn(spawnSync(executable, [versionFlag], { encoding: 'utf8' }).stdout ?? ''),
    async run(executable, task) {
      mkdirSync(path.join(ROOT, 'build'), { recursive: true });
      const folder = mkdtempSync(path.join(ROOT, 'build', 'runtime-'));
      try {
        const main = `${prelude}\nimport run from './program.mjs';\nconsole.log(JSON.stringify(await run(host)));\n`;
        writeFileSync(path.join(folder, 'main.mjs'), main);
        // Bun would follow the `paths` of the checkout's tsconfig.json to the source.
        writeFileSync(path.join(folder, 'tsconfig.json'), '{}');
        writeFileSync(path.join(folder, 'program.mjs'), await bundleProgram(task, specifier));
        for (const [file, bytes] of task.files) writeFileSync(path.join(folder, file), bytes);
        const output = execFileSync(executable, [...runFlags, './main.mjs'], {
          cwd: folder,
          env: { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
          encoding: 'utf8',
          stdio: ['ignore', 'pipe', 'inherit'],
          timeout: TIME_LIMIT_MILLISECONDS,
          maxBuffer: Infinity,
        });
        if (output === '') throw new Error('the program stopped without a result');
        return JSON.parse(output);
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

export const node = runtimeOf({ ...NODE_COMPATIBLE, name: 'Node', command: 'node', runFlags: [] });

export const deno = runtimeOf({
  ...NODE_COMPATIBLE,
  name: 'Deno',
  command: 'deno',
  runFlags: ['run', '--allow-read', '--no-lock', '--no-remote'],
});

export const bun = runtimeOf({ ...NODE_COMPATIBLE, name: 'Bun', command: 'bun', runFlags: ['--no-install'] });

export const quickJs = runtimeOf({
  name: 'QuickJS',
  command: 'qjs',
  versionFlag: '--help',
  runFlags: ['--module'],
  specifier: '../../dist/jinflate.mjs',
  prelude: QUICKJS_PRELUDE,
});
