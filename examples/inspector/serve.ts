// npm run inspector [-- --port 8080 | --out folder]
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { buildSite } from './site.js';
import { serveFiles } from './static-server.js';

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { port: { type: 'string', default: '8080' }, out: { type: 'string' } } });
  const files = await buildSite();
  if (values.out === undefined) {
    const { url } = await serveFiles(files, Number(values.port));
    console.log(`The inspector is at ${url} (Ctrl-C stops it)`);
  } else {
    mkdirSync(values.out, { recursive: true });
    for (const [name, bytes] of files) writeFileSync(path.join(values.out, name), bytes);
    console.log(`Open ${path.resolve(values.out, 'index.html')}`);
  }
}

main().catch((error: NodeJS.ErrnoException) => {
  const cure = error.code === 'EADDRINUSE' ? '\nChoose another with: npm run inspector -- --port NUMBER' : '';
  console.error(`inspector: ${error.message}${cure}`);
  process.exitCode = 1;
});
