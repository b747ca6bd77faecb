// `httpSource` and `AsyncZipFile` in a browser, against a local server of another origin.
import { match, strictEqual } from 'node:assert';
import { setTimeout } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import type { Page } from 'playwright-core';
import { Random } from '../shared/random.js';
import { type Fault, RangeServer } from '../shared/range-server.js';
import { buildZip } from '../shared/builder/zip.js';

const FAULTS: [Fault, RegExp][] = [
  ['ignores ranges', /^IOException: The server ignores ranges/],
  ['another range', /^IOException: The server sent another range/],
  ['short body', /^EOFException: The reply is short/],
  ['broken connection', /^IOException: The (reply broke off|request failed)/],
];

/** Runs statements in the page, and gives what they return, or their error as text. */
function run(page: Page, statements: string): Promise<string> {
  return page.evaluate(`(async () => {
    const { AsyncZipFile, CRC32, httpSource } = await import('./jinflate.mjs');
    ${statements}
  })().then(String, String)`);
}

/** The page must be able to import jinflate.mjs. Returns what was checked. */
export async function checkHttpSource(page: Page): Promise<string[]> {
  const plain = new Random(1).bytes(2_000_000);
  const server = await RangeServer.start(buildZip([0, 8].map((method) => ({ name: `${method}`, plain, method }))));
  const open = `await httpSource('${server.url}')`;
  try {
    const crcs = await run(
      page,
      `const zip = await AsyncZipFile.open(${open});
      return Promise.all([...zip.entries()].map(async (entry) => {
        const crc = new CRC32();
        for await (const chunk of zip.getInputStream(entry)) crc.update(chunk);
        return crc.getValue();
      }));`,
    );
    strictEqual(crcs, `${crc32(plain)},${crc32(plain)}`);
    strictEqual(server.requests.length, 4);

    await run(page, `globalThis.source = ${open};`);
    for (const [fault, message] of FAULTS) {
      server.fault = fault;
      match(await run(page, 'await source.read(10, 1000);'), message);
    }

    server.fault = 'stalls';
    const aborted = await run(
      page,
      `const controller = new AbortController();
      for await (const chunk of source.stream(0, 100000, controller.signal)) controller.abort(new Error('stop'));`,
    );
    strictEqual(aborted, 'Error: stop');
    while (server.pending > 0) await setTimeout(10);

    Object.assign(server, { fault: null, etag: '"2"' });
    match(await run(page, 'await source.read(10, 1000);'), /^IOException: The file has changed/);
  } finally {
    await server.close();
  }
  return ["httpSource reads two entries at once, names the server's faults, sees a change, and aborts"];
}
