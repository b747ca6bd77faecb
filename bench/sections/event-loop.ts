import { readFileSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import zlib from 'node:zlib';
import * as jinflate from 'jinflate';
import { createGzip } from 'jinflate/node';
import { chromium, withPage } from '../../tools/runtimes/chromium.js';
import { findExecutable } from '../../tools/runtimes/runtime.js';
import { blend, type Sample } from '../corpus.js';
import type { Package } from '../released.js';
import { atMost, megabytesPerSecond, printTable } from '../report.js';

const RESPONSE_COUNT = 32;
const RESPONSE_LENGTH = 500_000;
const STREAM_LENGTH = 100_000_000;

interface Hold {
  /** The longest gap between two runs of a 1 ms interval, which a page slows to 4 ms. */
  longest: number;
  milliseconds: number;
}

// A page runs the source text of the next two functions, so they use nothing else of this module.

async function holdDuring(job: () => Promise<unknown>): Promise<Hold> {
  const start = performance.now();
  let [last, longest] = [start, 0];
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await job();
  clearInterval(timer);
  tick();
  return { longest, milliseconds: last - start };
}

/** The input is one chunk and the reader never waits, so nothing but the stream itself lets the event loop turn. */
async function webStreamHolds(library: Package, data: Uint8Array, gzip: Uint8Array): Promise<Hold[]> {
  const through = async ({ readable, writable }: jinflate.InflateStream, input: Uint8Array): Promise<number> => {
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    void writer.write(input).then(() => writer.close());
    let length = 0;
    for (let next; !(next = await reader.read()).done;) length += next.value.length;
    return length;
  };
  return [
    await holdDuring(async () => {
      if ((await through(new library.InflateStream('gzip'), gzip)) !== data.length) throw new Error('A wrong length');
    }),
    await holdDuring(() => through(new library.DeflateStream('gzip'), data)),
  ];
}

function holdsInPage(executable: string, data: Uint8Array, gzip: Uint8Array): Promise<Hold[]> {
  const files = new Map<string, Uint8Array>([
    ['index.html', Buffer.from('<!doctype html><title>jinflate</title>')],
    ['jinflate.mjs', readFileSync('dist/jinflate.mjs')],
    ['data', data],
    ['gzip', gzip],
  ]);
  const program = `(async () => {
    ${holdDuring}
    const read = async (file) => new Uint8Array(await (await fetch(file)).arrayBuffer());
    return (${webStreamHolds})(await import('./jinflate.mjs'), await read('data'), await read('gzip'));
  })()`;
  return withPage(executable, files, (page) => page.evaluate<Hold[]>(program));
}

/** How long timers have to wait while the asynchronous streams work. */
export async function eventLoop(corpus: Sample[]): Promise<void> {
  const data = blend(corpus, STREAM_LENGTH);
  const gzip = zlib.gzipSync(data, { level: 1 });
  const rows: string[][] = [];
  const add = (work: string, length: number, { longest, milliseconds }: Hold, isOurs = true): void => {
    const [hold, target] = atMost(longest, 30, ' ms');
    rows.push([work, megabytesPerSecond(length, milliseconds / 1000).toFixed(0), hold, isOurs ? target : '']);
  };

  const response = blend(corpus, RESPONSE_LENGTH);
  for (const [name, create] of Object.entries({ createGzip, 'zlib.createGzip': zlib.createGzip })) {
    const respond = (): Promise<void> => finished(create().resume().end(response));
    const hold = await holdDuring(() => Promise.all(Array.from({ length: RESPONSE_COUNT }, respond)));
    add(`${name}, 32 responses of 500 KB at once`, RESPONSE_COUNT * response.length, hold, create === createGzip);
  }

  const addWebStreams = (place: string, holds: Hold[]): void =>
    ['InflateStream', 'DeflateStream'].forEach((name, i) => add(`${name}, 100 MB, ${place}`, data.length, holds[i]));
  addWebStreams('on Node', await webStreamHolds(jinflate, data, gzip));
  const executable = findExecutable(chromium);
  if (executable) addWebStreams('in Chromium', await holdsInPage(executable, data, gzip));
  else console.log('\nThere is no Chromium here, so its rows are left out.');
  printTable('The longest hold of the event loop', ['Work', 'MB/s', 'Longest hold', 'Target'], rows);
}
