// A browser reads the middle of a gzip file from a server of another origin, by its saved index.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { RangeServer } from '../shared/range-server.js';

/** The page must be able to import `./jinflate.mjs`. */
export async function checkSeeking(page: Page): Promise<string[]> {
  const data = Buffer.from(Array.from({ length: 500_000 }, (_, line) => `line ${line}\n`).join(''));
  const middle = data.length >> 1;
  const server = await RangeServer.start(gzipSync(data));
  const inPage = (body: string): Promise<unknown> =>
    page.evaluate(`(async () => {
      const { buildGzipIndex, httpSource, SeekableGzip } = await import('./jinflate.mjs');
      const source = await httpSource('${server.url}');
      ${body}
    })()`);
  const readMiddle = `
    const file = await SeekableGzip.open(source, savedIndex);
    return new TextDecoder().decode(await file.read(${middle}, 4096));`;
  try {
    await inPage('globalThis.savedIndex = (await buildGzipIndex(source, { spacing: 250_000 })).toBytes();');
    server.requests.length = 0;
    assert.equal(await inPage(readMiddle), String(data.subarray(middle, middle + 4096)));
    const [, ...reads] = server.requests; // The first asks for the size.
    assert.ok(reads.length === 1 && reads[0].length < server.file.length / 10, 'it fetched more than one stretch');

    (server.file as Buffer)[reads[0].position + 1000] ^= 1;
    await assert.rejects(inPage(readMiddle), /changed since it was indexed/);
  } finally {
    await server.close();
  }
  return ['a read from the middle of a gzip file on a server fetches one stretch, and checks it'];
}
