// The set-ups that run from the command line.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { findExecutable } from '../runtimes/runtime.js';
import { bun, deno } from '../runtimes/shells.js';
import { output, runWebpack, type SetUp } from './project.js';

/** `npm run` sets it to its own Node. */
const NODE = process.env.NODE ?? process.execPath;

function inNode(name: string, ...args: string[]): SetUp {
  return { name: `Node, ${name}`, run: (cwd) => JSON.parse(output(NODE, args, { cwd })) };
}

/** `bundle` writes `file`, in a folder from which no node_modules can be reached. */
function moved(name: string, fileName: string, bundle: (project: string, file: string) => unknown): SetUp {
  return {
    name: `Node, a moved bundle by ${name}`,
    async run(project) {
      const file = path.join(project, '../moved', fileName);
      await bundle(project, file);
      return JSON.parse(output(NODE, [file], { cwd: path.dirname(file) }));
    },
  };
}

function movedByEsbuild(format: 'cjs' | 'esm', entry: string, conditions?: string[]): SetUp {
  const name = `esbuild, ${entry} to ${format}${conditions ? ', from the CommonJS build' : ''}`;
  return moved(name, `esbuild.${format === 'esm' ? 'mjs' : 'cjs'}`, (project, outfile) => {
    const options = { bundle: true, minify: true, keepNames: true, platform: 'node', format, conditions } as const;
    assert.deepEqual(buildSync({ ...options, entryPoints: [path.join(project, entry)], outfile }).warnings, []);
  });
}

function inJest(environment: string): SetUp {
  const config = { testEnvironment: require.resolve(`jest-environment-${environment}`), testMatch: ['**/*.test.cjs'] };
  const args = [require.resolve('jest/bin/jest'), '--detectOpenHandles', '--config', JSON.stringify(config)];
  return { name: `Jest, ${environment}`, run: (cwd) => JSON.parse(output(NODE, args, { cwd }, true)) };
}

export const NODE_SET_UPS: SetUp[] = [
  inNode('by require', 'require.cjs'),
  inNode('by import', 'import.mjs'),
  inNode('with createWorker', 'create-worker.cjs'),
  inNode('with --import', '--import', './main-thread-only.cjs', 'import.mjs'),
  {
    name: 'Node, with --input-type and NODE_OPTIONS',
    run(cwd) {
      const env = { ...process.env, NODE_OPTIONS: '--require ./main-thread-only.cjs' };
      const input = readFileSync(path.join(cwd, 'import.mjs'));
      return JSON.parse(output(NODE, ['--input-type=module'], { cwd, env, input }));
    },
  },
  movedByEsbuild('cjs', 'import.mjs'),
  movedByEsbuild('esm', 'import.mjs'),
  movedByEsbuild('cjs', 'require.cjs', []),
  moved('webpack', 'webpack.cjs', (context, file) =>
    runWebpack({
      context,
      entry: './import.mjs',
      target: 'node',
      output: { path: path.dirname(file), filename: path.basename(file) },
    }),
  ),
  inJest('node'),
  inJest('jsdom'),
];

/** CI has neither, so each runs where it is installed. */
export const OTHER_SET_UPS: SetUp[] = [
  { runtime: deno, flags: ['run', '--allow-read', '--no-lock', '--no-remote'] },
  { runtime: bun, flags: ['--no-install'] },
].flatMap(({ runtime, flags }) => {
  const executable = findExecutable(runtime);
  if (!executable) return [];
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  return { name: runtime.name, run: (cwd) => JSON.parse(output(executable, [...flags, 'import.mjs'], { cwd, env })) };
});

/** The scenarios of app/lifetime.cjs, each as a name and a check. */
export function lifetimeChecks(cwd: string): [string, () => void][] {
  const names: string[] = JSON.parse(output(NODE, ['lifetime.cjs'], { cwd }));
  return names.map((name) => [
    `A process ends when ${name}`,
    () => assert.equal(output(NODE, ['lifetime.cjs', name], { cwd }), 'done\n'),
  ]);
}
