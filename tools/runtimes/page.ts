// How a task's program runs in a browser.
import { readFileSync } from 'node:fs';
import { bundleProgram, SELF_CONTAINED_MODULE } from './runtime.js';
import type { Task } from './tasks.js';

/** An expression for the page, whose value is a promise of the program's result. */
export const RUN_PROGRAM = `(async () => {
  const { default: run } = await import('./program.mjs');
  return run({
    read: async (file) => new Uint8Array(await (await fetch(file)).arrayBuffer()),
    fetchBody: async (file) => (await fetch(file)).body,
  });
})()`;

/** The site to serve: an empty page, the built package, and the task's program and files. */
export async function pageFiles(task: Task): Promise<Map<string, Uint8Array>> {
  return new Map(task.files)
    .set('index.html', Buffer.from('<!doctype html><title>jinflate</title>'))
    .set('jinflate.mjs', readFileSync(SELF_CONTAINED_MODULE))
    .set('program.mjs', await bundleProgram(task, './jinflate.mjs'));
}
