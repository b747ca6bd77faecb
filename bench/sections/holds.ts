import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { writeZip } from 'jinflate';
import { chromium, withPage } from '../../tools/runtimes/chromium.js';
import { findExecutable } from '../../tools/runtimes/runtime.js';
import { blend, type Sample } from '../corpus.js';
import { CALLS, filesOf, type Inputs } from '../holds.js';
import { runChild, temporaryFile } from '../processes.js';
import { atLeast, atMost, printTable, times } from '../report.js';

function row(engine: string, name: string, [cold, warm]: number[]): string[] {
  return [engine, name, ...atMost(cold, 100, ' ms'), ...atMost(warm, 20, ' ms')];
}

/** Each call gets a newly loaded page. */
async function inChromium(executable: string, inputs: Inputs): Promise<string[][]> {
  const entryPoints = [path.join(__dirname, '../../../bench/holds.ts')];
  // The package's own `paths` would lead to the source.
  const { outputFiles } = buildSync({ entryPoints, tsconfigRaw: {}, bundle: true, format: 'esm', write: false });
  const files = new Map<string, Uint8Array>(Object.entries(inputs))
    .set('index.html', Buffer.from('<!doctype html><title>jinflate</title>'))
    .set('holds.mjs', outputFiles[0].contents);
  return withPage(executable, files, async (page) => {
    const rows = [];
    for (const name of Object.keys(CALLS)) {
      await page.reload();
      const program = `(async () => {
        const { measureHolds } = await import('./holds.mjs');
        const read = async (file) => new Uint8Array(await (await fetch(file)).arrayBuffer());
        return measureHolds('${name}', { data: await read('data'), gzip: await read('gzip'), zip: await read('zip') });
      })()`;
      rows.push(row('Chromium', name, await page.evaluate(program)));
    }
    return rows;
  });
}

/** What `jinflate/parallel` costs the calling thread, during a call and after it. */
export async function holds(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 30_000_000);
  const inputs = { data, gzip: gzipSync(data), zip: writeZip(filesOf(data)) };
  const files = Object.entries(inputs).map(([name, bytes]) => temporaryFile(name, bytes));
  const rows = Object.keys(CALLS).map((name) => row('Node', name, runChild('holds', [name, ...files])));
  const executable = findExecutable(chromium);
  if (executable) rows.push(...(await inChromium(executable, inputs)));
  printTable(
    'The longest hold of the calling thread by jinflate/parallel, on 30 MB',
    ['Engine', 'Call', 'Starting the pool', 'Target', 'With a warm pool', 'Target'],
    rows,
  );

  const [before, after, afterTransfer] = runChild('gunzip-afterwards', files);
  printTable(
    'The speed of the plain gunzip, against its own before',
    ['After those calls', 'Target', 'After one transfer of a buffer'],
    [[...atLeast(before / after, 0.95), times(before / afterTransfer)]],
  );
}
