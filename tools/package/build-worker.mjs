// Builds dist/worker.js, which is `jinflate/worker`, and puts its text into the library for the pool to start.
import { rmSync, writeFileSync } from 'node:fs';
import { transform } from 'esbuild';
import { rollup } from 'rollup';

export async function buildWorker(banner) {
  const bundle = await rollup({ input: 'dist/esm/worker/index.js', treeshake: { moduleSideEffects: false } });
  const { output } = await bundle.generate({ format: 'iife' });
  // A user's minifier cannot reach into a string.
  const { code } = await transform(output[0].code, { minify: true, target: 'es2022' });
  writeFileSync('dist/worker.js', `${banner}\n${code}`);
  writeFileSync('dist/worker.d.ts', 'export {};\n');
  writeFileSync('dist/esm/parallel/worker-source.js', `export const WORKER_SOURCE = ${JSON.stringify(code)};\n`);
  for (const build of ['esm', 'cjs']) rmSync(`dist/${build}/worker`, { recursive: true });
}
