import { createRequire } from 'node:module';
import zlib from 'node:zlib';
import { buildSync } from 'esbuild';
import * as jinflate from 'jinflate';
import { blend, type Sample } from '../corpus.js';
import { type Contender, returning, timeEach } from '../measure.js';
import { temporaryFile } from '../processes.js';
import type { Package } from '../released.js';
import { compared, COMPARISON, megabytesPerSecond, printTable } from '../report.js';
import { draining, openGzip } from '../streams.js';

/** The package as a user's build leaves it. Below ES2022, esbuild turns each `#private` member into a `WeakMap`. */
function bundledFor(target: string): Package {
  const { outputFiles } = buildSync({
    stdin: { contents: "export { gunzip, GZIPInputStream, ByteArrayInputStream } from 'jinflate';", resolveDir: '.' },
    // The package's own `paths` would lead to the source.
    tsconfigRaw: {},
    target,
    bundle: true,
    minify: true,
    format: 'cjs',
    write: false,
  });
  return createRequire(__filename)(temporaryFile(`${target}.cjs`, outputFiles[0].contents)) as Package;
}

/** What a bundler's target costs. */
export async function bundled(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, 2_000_000);
  const gzip = zlib.gzipSync(data);
  const [es2020, es2022] = ['es2020', 'es2022'].map(bundledFor);
  const cases: [string, (library: Package) => Contender, number?][] = [
    ['gunzip', (library) => returning(data, () => library.gunzip(gzip)), 0.95],
    ['GZIPInputStream, 64 KiB', (library) => draining(data, 65536, () => openGzip(gzip, 65536, {}, library)), 0.95],
    ["GZIPInputStream, Java's defaults", (library) => draining(data, 8192, () => openGzip(gzip, 512, {}, library))],
  ];
  const rows = [];
  for (const [name, using, target] of cases) {
    const timings = await timeEach({ unbundled: using(jinflate), es2022: using(es2022), es2020: using(es2020) });
    const speeds = Object.values(timings).map(({ mean }) => megabytesPerSecond(data.length, mean).toFixed(0));
    rows.push([name, ...speeds, ...compared(timings.es2020, timings.es2022, target)]);
  }
  printTable(
    'Bundled by esbuild: MB/s, and ES2020 against ES2022',
    ['Work', 'Not bundled', 'ES2022', 'ES2020', ...COMPARISON],
    rows,
  );
}
