// What httpSource asks for and when, with a mock in place of fetch and a clock that the tests move.
import { getEventListeners } from 'node:events';
import { inspect } from 'node:util';
import { httpSource, IllegalArgumentException } from 'jinflate';
import { Random } from '../../../tools/shared/random.js';

const MIB = 2 ** 20;
const DATA = Buffer.concat(Array(24).fill(new Random(1).bytes(MIB + 1)));
const URL = 'https://files.invalid/a.zip?signature=secret';

/** The requests so far. Each of `script` answers one in place of the right reply, or is passed over if `null`. */
let requests, script;

function rightReply({ start, end }, headers = {}, { cutAfter = Infinity, stallsAfter = Infinity } = {}) {
  end = Math.min(end, DATA.length);
  let at = start;
  const pull = (controller) => {
    if (at - start >= stallsAfter) return new Promise(() => {});
    if (at - start >= cutAfter) return controller.error(new TypeError('terminated'));
    if (at === end) return controller.close();
    controller.enqueue(DATA.subarray(at, (at = Math.min(at + 65536, end, start + cutAfter))));
  };
  const all = Object.entries({ 'Content-Range': `bytes ${start}-${end - 1}/${DATA.length}`, ...headers });
  return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }), {
    status: 206,
    headers: all.filter(([, value]) => value !== null),
  });
}
const right = (headers?, options?) => (request) => rightReply(request, headers, options);
const status = (status, headers?) => () => new Response(null, { status, headers });
const silence = () => new Promise(() => {});

beforeEach(() => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'], now: 0 });
  [requests, script] = [[], []];
  jest.spyOn(globalThis, 'fetch').mockImplementation(async (_, init) => {
    const [start, last] = (init.headers.get('Range')?.match(/\d+/g) ?? []).map(Number);
    const request = { start, end: last + 1, time: Date.now(), init };
    requests.push(request);
    return (script.shift() ?? rightReply)(request);
  });
});
afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

/** The result or the error of `work`, once all waits are over. */
async function outcomeOf(work) {
  const outcome = work.catch((error) => error);
  await jest.runAllTimersAsync();
  return outcome;
}
async function opened(options?, init?) {
  const source = await httpSource(URL, init, options);
  requests.length = 0;
  return source;
}
async function isRight(source, start, length, signal?) {
  return DATA.subarray(start, start + length).equals(await source.read(start, length, signal));
}
const openRequests = () => requests.filter(({ init }) => !init.signal.aborted);

describe('retrying', () => {
  it.each([408, 429, 500, 503])('waits longer after each status %i, and gives up after 3 more tries', async (code) => {
    script = Array(9).fill(status(code));
    const error = await outcomeOf(httpSource(URL));
    expect(error).toMatchObject({ name: 'IOException', status: code, message: expect.not.stringContaining('secret') });
    const waits = requests.slice(1).map(({ time }, i) => time - requests[i].time);
    expect(waits.map((wait) => Math.ceil(Math.log2(wait / 250)) + 0)).toEqual([0, 1, 2]);
  });

  it.each([
    ['in its message', new TypeError(`error sending request for url (${URL}): refused`), 'refused'],
    ['in a property', Object.assign(new Error('Unable to connect'), { code: 'Refused', path: URL }), 'Refused'],
    [
      'in its cause',
      new TypeError('failed', { cause: Object.assign(new Error('Bad URL'), { input: URL }) }),
      'Bad URL',
    ],
  ])('leaves out the query that an error of fetch has %s', async (_, thrown, kept) => {
    script = [() => Promise.reject(thrown)];
    const log = inspect(await outcomeOf(httpSource(URL, null, { retries: 0 })), { depth: null });
    expect(log).toContain(kept);
    expect(log).not.toContain('secret');
  });

  it('has any other error of fetch as its cause', async () => {
    const thrown = new TypeError('Is the server up? fetch failed', { cause: new Error('ECONNREFUSED') });
    script = [() => Promise.reject(thrown)];
    expect((await outcomeOf(httpSource(URL, null, { retries: 0 }))).cause).toBe(thrown);
  });

  it.each([400, 401, 403, 404, 501])('takes status %i for final', async (code) => {
    const source = await opened();
    script = [status(code)];
    expect((await outcomeOf(source.read(5, 5))).status).toBe(code);
    expect(requests).toHaveLength(1);
    expect(await isRight(source, 5, 5)).toBe(true);
  });

  it.each([
    ['7', 7000],
    [new Date(9000).toUTCString(), 9000],
    ['86400', 30_000],
  ])('heeds Retry-After: %s, up to a cap', async (retryAfter, wait) => {
    script = [status(429, { 'Retry-After': retryAfter })];
    expect((await outcomeOf(httpSource(URL))).size).toBe(DATA.length);
    expect(requests[1].time).toBe(wait);
  });

  it.each(['init', 'the call', 'close'])('ends a wait at once when %s aborts it', async (how) => {
    const controller = new AbortController();
    const source = await opened(null, how === 'init' ? { signal: controller.signal } : null);
    script = [status(503, { 'Retry-After': '20' })];
    const read = source.read(5, 5, how === 'the call' ? controller.signal : undefined);
    await jest.advanceTimersByTimeAsync(1000);
    if (how === 'close') source.close();
    else controller.abort(new Error('closed'));
    await expect(read).rejects.toThrow('closed');
    await jest.advanceTimersByTimeAsync(0);
    expect([jest.getTimerCount(), requests.length]).toEqual([0, 1]);
  });

  it('leaves no timer behind when a read of the body never settles', async () => {
    const source = await opened();
    script = [right({}, { stallsAfter: 65536 })];
    for await (const chunk of source.stream(0, MIB)) if (chunk) break;
    await jest.advanceTimersByTimeAsync(0);
    expect([jest.getTimerCount(), openRequests()]).toEqual([0, []]);
  });

  it('gives a silent server longer each time', async () => {
    script = Array(4).fill(silence);
    expect((await outcomeOf(httpSource(URL))).cause.message).toBe('The server was silent for 240 s');
    expect(openRequests()).toEqual([]);
  });

  it.each([{ retries: -1 }, { retries: Infinity }, { connections: 0 }, { connections: '4' }])('refuses %p', (options) =>
    expect(httpSource(URL, null, options)).rejects.toThrow(IllegalArgumentException),
  );
});

describe('resuming', () => {
  it('goes on from the byte that was reached, as often as replies bring something', async () => {
    const source = await opened({ retries: 1 });
    script = [...Array(5).fill(right({}, { cutAfter: 5000 })), right({}, { stallsAfter: 65536 })];
    expect(await outcomeOf(isRight(source, 7, 200_000))).toBe(true);
    expect(requests.map(({ start }) => start - 7)).toEqual([0, 5000, 10_000, 15_000, 20_000, 25_000, 90_536]);
  });

  it('gives up on replies that bring next to nothing', async () => {
    const source = await opened();
    script = Array(99).fill(right({}, { cutAfter: 1 }));
    expect(await outcomeOf(source.read(7, 99))).toMatchObject({ status: 206, message: expect.stringMatching(/broke/) });
    expect(requests).toHaveLength(4);
  });

  const [monday, tuesday] = [0, 864e5].map((time) => ({ 'Last-Modified': new Date(time).toUTCString() }));
  it.each([
    [true, { ETag: '"a"' }, { ETag: 'W/"a"' }],
    [true, { ETag: '"a"', ...monday }, { ETag: '"a"', ...tuesday }],
    [true, { ETag: '"a"', ...monday }, monday],
    [false, { ETag: '"a"', ...monday }, { ETag: '"b"', ...monday }],
    [false, { ETag: '"a"', ...monday }, tuesday],
    [false, monday, tuesday],
    [false, {}, { 'Content-Range': `bytes 57-106/${DATA.length + 1}` }],
  ])('joins two replies (%p) with %j and %j', async (isSame, first, second) => {
    const source = await opened();
    script = [right(first, { cutAfter: 50 }), right(second)];
    const outcome = await outcomeOf(isRight(source, 7, 100));
    expect(outcome.message ?? outcome).toEqual(isSame || expect.stringMatching(/has changed/));
  });
});

describe('queueing', () => {
  it.each([
    [null, 4],
    [{ connections: 2 }, 2],
  ])('with %p keeps %i requests open, under one listener', async (options, count) => {
    const { signal } = new AbortController();
    const source = await opened(options, { signal });
    script = Array(count).fill(silence);
    const reads = Promise.all(Array.from({ length: 20 }, (_, i) => isRight(source, i * MIB, 10)));
    await jest.advanceTimersByTimeAsync(1000);
    expect([requests.length, getEventListeners(signal, 'abort').length]).toEqual([count, 1]);
    expect(await outcomeOf(reads)).not.toContain(false);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  it('has a reply that nobody reads give way, and asks for the rest when it is wanted', async () => {
    const source = await opened({ connections: 1 });
    const stream = source.stream(3, 3 * MIB);
    const chunks = [(await stream.next()).value];
    await jest.advanceTimersByTimeAsync(1000);
    expect(openRequests()).toHaveLength(1);
    expect(await outcomeOf(isRight(source, 9 * MIB, 5))).toBe(true);
    expect([requests.length, requests[1].time <= 1100]).toEqual([2, true]);
    for await (const chunk of stream) chunks.push(chunk);
    expect(DATA.subarray(3, 3 + 3 * MIB).equals(Buffer.concat(chunks))).toBe(true);
    expect(requests).toHaveLength(3);
  });

  it("in time frees an unread reply's connection for the rest of a page", async () => {
    await (await opened()).stream(0, 3 * MIB).next();
    await jest.advanceTimersByTimeAsync(3100);
    expect([openRequests(), jest.getTimerCount()]).toEqual([[], 0]);
  });
});

describe('sharing', () => {
  it('fetches only the bytes of reads that stand alone, and gives each an array of its own', async () => {
    const source = await opened();
    for (let i = 0; i < 5; i++) (await source.read(i * MIB, 10)).fill(0);
    expect(await isRight(source, MIB + 1, 9)).toBe(true);
    expect(requests.map(({ start, end }) => end - start)).toEqual([10, 10, 10, 10, 10]);
  });

  it('keeps a request for the reads that still wait, and drops it after the last', async () => {
    const source = await opened();
    script = [silence];
    const controllers = [new AbortController(), new AbortController()];
    const reads = controllers.map(({ signal }) => source.read(5, 5, signal));
    for (const [i, controller] of controllers.entries()) {
      await jest.advanceTimersByTimeAsync(0);
      expect(openRequests()).toHaveLength(1);
      controller.abort('stop');
      await expect(reads[i]).rejects.toBe('stop');
    }
    await jest.advanceTimersByTimeAsync(0);
    expect(openRequests()).toEqual([]);
    expect(await isRight(source, 5, 5)).toBe(true);
  });

  it('forgets what was read long ago', async () => {
    const source = await opened();
    for (let at = 0; at < DATA.length; at += MIB) await source.read(at, MIB);
    expect(Math.max(...requests.map(({ start, end }) => end - start))).toBeLessThanOrEqual(5 * MIB);
    await source.read(0, 10);
    expect(requests.at(-1)).toMatchObject({ start: 0, end: 10 });
  });

  it('gives the right bytes for reads that overlap in any way', async () => {
    const [source, random] = [await opened(), new Random(2)];
    const reads = Array.from({ length: 200 }, () => isRight(source, random.below(4 * MIB), random.below(70_000)));
    expect(await Promise.all(reads)).not.toContain(false);
    expect(requests.length).toBeLessThan(100);
  });
});

describe("a server's ways", () => {
  const hidden = (length) => right({ 'Content-Range': null, 'Content-Length': length });
  const head = (length) => status(200, { 'Content-Length': length });

  it.each([
    ['no size', [right({ 'Content-Range': 'bytes 0-0/*' })], /does not know the file's size/],
    ['a hidden range, and no HEAD', [hidden(1), status(403)], /Access-Control-Expose-Headers/],
    ["a hidden range, and a compressed form's HEAD", [hidden(1), head(500), hidden(2)], /Access-Control-Expose/],
    ['a hidden range of another length', [hidden(2)], /another range: 2 bytes/],
    ['a 416 for a file that is not empty', [status(416), head(5)], /status 416/],
    ['a coding that fetch decodes', [right({ 'Content-Encoding': 'aws-chunked, br' })], /content coding/],
  ])('are refused with the true cause: %s', async (_, replies, message) => {
    script = replies;
    await expect(httpSource(URL)).rejects.toThrow(message);
  });

  it.each([
    ['a bare 416', [status(416), head(0)], 0],
    ['a bare 416, and no HEAD', [status(416), status(403)], 0],
    ['a coding that fetch passes through', [right({ 'Content-Encoding': 'aws-chunked' })], DATA.length],
  ])('are read: %s', async (_, replies, size) => {
    script = replies;
    expect((await httpSource(URL)).size).toBe(size);
  });

  it("bypasses the cache only in a browser, and there not against the caller's wish", async () => {
    await httpSource(URL);
    globalThis.location = {};
    await httpSource(URL);
    await httpSource(URL, { cache: 'default' });
    delete globalThis.location;
    expect(requests.map(({ init }) => init.cache)).toEqual([undefined, 'no-store', 'default']);
  });
});
