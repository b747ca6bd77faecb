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

/** The CRC of each entry of the server's archive, all read at once. */
function readCrcs(page: Page, server: RangeServer): Promise<string> {
  return run(
    page,
    `const zip = await AsyncZipFile.open(await httpSource('${server.url}'));
    return Promise.all([...zip.entries()].map(async (entry) => {
      const crc = new CRC32();
      for await (const chunk of zip.getInputStream(entry)) crc.update(chunk);
      return crc.getValue();
    }));`,
  );
}

/** The page must be able to import jinflate.mjs. Returns what was checked. */
export async function checkHttpSource(page: Page): Promise<string[]> {
  return [await checkFaults(page), await checkManyRequests(page)];
}

/** A browser has six connections to a host, and fails requests once some thousands are waiting. */
async function checkManyRequests(page: Page): Promise<string> {
  const server = await RangeServer.start({ length: 1e10, subarray: (start, end) => new Uint8Array(end - start) });
  try {
    const outcome = await run(
      page,
      `const source = await httpSource('${server.url}');
      const work = async () => {
        for (let i = 0; i < 7; i++) await source.stream(i * 1e9, 1e9).next();
        const { status } = await fetch('${server.url}', { method: 'HEAD' });
        const reads = await Promise.all(Array.from({ length: 3000 }, (_, i) => source.read(i * 1e6, 10)));
        return [status, reads.filter(({ length }) => length === 10).length];
      };
      return Promise.race([work(), new Promise((resolve) => setTimeout(resolve, 60000, 'a hang'))]);`,
    );
    strictEqual(outcome, '200,3000');
  } finally {
    await server.close();
  }
  return "httpSource leaves the page's fetch working with seven replies unread, and serves 3,000 reads at once";
}

async function checkFaults(page: Page): Promise<string> {
  const plain = new Random(1).bytes(2_000_000);
  const server = await RangeServer.start(buildZip([0, 8].map((method) => ({ name: `${method}`, plain, method }))));
  const crcs = `${crc32(plain)},${crc32(plain)}`;
  try {
    strictEqual(await readCrcs(page, server), crcs);
    strictEqual(server.requests.length, 4);

    const passing: Fault[] = ['unavailable', 'broken connection', 'first part', 'hangs up'];
    let count = 0;
    server.fault = () => (count++ % 2 ? null : (passing.shift() ?? null));
    strictEqual(await readCrcs(page, server), crcs);
    strictEqual(passing.length, 0);

    const { exposed } = server;
    server.exposed = '';
    strictEqual(await readCrcs(page, server), crcs);
    await run(page, `globalThis.source = await httpSource('${server.url}');`);
    server.fault = 'first part';
    match(await run(page, 'await source.read(10, 1000);'), /^IOException: The server sent another range/);
    Object.assign(server, { exposed, fault: null });

    await run(page, `globalThis.source = await httpSource('${server.url}', null, { retries: 0 });`);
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
  return 'httpSource outlasts passing faults and names others, needs no Content-Range, sees a change, and aborts';
}
