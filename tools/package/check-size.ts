// Measures what an import costs in a minified, gzipped bundle of the built package, and fails if it has grown.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** In bytes. `goal` is what we want; `ceiling` is what the check holds us to until we are there. */
const BUNDLES = [
  { names: 'gunzip', goal: 5000, ceiling: 5900 },
  { names: 'GZIPInputStream, ByteArrayInputStream', goal: 7500, ceiling: 8850 },
];

function bundleSize(names: string): number {
  const { outputFiles } = buildSync({
    stdin: { contents: `export { ${names} } from 'jinflate';`, resolveDir: '.' },
    // The package's own `paths` would lead to the source.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

for (const { names, goal, ceiling } of BUNDLES) {
  const size = bundleSize(names);
  console.log(`${names}: ${size} bytes${size > goal ? `, ${size - goal} over the goal of ${goal}` : ''}`);
  if (size > ceiling) {
    console.error(`That is over the ceiling of ${ceiling}.`);
    process.exitCode = 1;
  }
}
