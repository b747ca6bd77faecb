import { readFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

/** The three static files of the inspector, by name, with the built package bundled into the script. */
export async function buildSite(): Promise<Map<string, Uint8Array>> {
  const page = path.join(__dirname, 'page');
  const { outputFiles } = await build({
    entryPoints: [path.join(page, 'main.ts')],
    alias: { jinflate: path.join(__dirname, '../../dist/esm/index.js') },
    bundle: true,
    target: 'es2022',
    write: false,
  });
  return new Map<string, Uint8Array>([
    ['index.html', readFileSync(path.join(page, 'index.html'))],
    ['style.css', readFileSync(path.join(page, 'style.css'))],
    ['main.js', outputFiles[0].contents],
  ]);
}
