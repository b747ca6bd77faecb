// Reads that wait: for their turn, or for a source that has stalled.
import { PassThrough } from 'node:stream';
import { buildGzipIndex, SeekableGzip } from '../../src/index.js';
import { settle } from '../async/support.js';
import { bgzf, collect, expectSame, TEXT, watched } from './support.js';

const BLOCK = 2000;
const DATA = TEXT.subarray(0, 50 * BLOCK);
const { file: FILE } = bgzf(DATA, BLOCK);
let index;
beforeAll(async () => (index = await buildGzipIndex(FILE, { spacing: BLOCK })));

/** A file whose source answers nothing until `open` is called. */
async function gated() {
  let open;
  const gate = new Promise((resolve) => (open = resolve));
  const source = watched(FILE);
  const read = (position, length) => source.read(position, length).then((bytes) => gate.then(() => bytes));
  return { file: await SeekableGzip.open({ size: FILE.length, read }, index), requests: source.requests, open };
}

const inEachBlock = (file, signal?) => Array.from({ length: 50 }, (_, i) => file.read(i * BLOCK + 5, 10, signal));
const reasonsOf = async (reads) => new Set((await Promise.allSettled(reads)).map(({ reason }) => reason?.message));

describe('many reads of a SeekableGzip', () => {
  it('take turns at the source', async () => {
    const { file, requests, open } = await gated();
    const reads = inEachBlock(file);
    await settle();
    expect(requests.length).toBe(16);
    open();
    (await Promise.all(reads)).forEach((bytes, i) => expectSame(bytes, DATA.subarray(i * BLOCK + 5, i * BLOCK + 15)));
  });

  it('are not held up by streams that nobody reads on', async () => {
    const file = await SeekableGzip.open(FILE, index);
    await Promise.all(Array.from({ length: 20 }, (_, i) => file.chunks(i * BLOCK).next()));
    expectSame(await file.read(40 * BLOCK, 10), DATA.subarray(40 * BLOCK, 40 * BLOCK + 10));
  });

  it('reject on close, although the source has stalled', async () => {
    const { file } = await gated();
    const reasons = reasonsOf([collect(file.chunks()), ...inEachBlock(file)]);
    await settle();
    await file.close();
    expect(await reasons).toEqual(new Set(['The file is closed']));
  });

  it('reject on abort, with one listener for all, and give up their turns', async () => {
    const { file, requests } = await gated();
    const control = new AbortController();
    const listen = jest.spyOn(control.signal, 'addEventListener');
    const reasons = reasonsOf(inEachBlock(file, control.signal));
    await settle();
    control.abort(new Error('enough'));
    expect(await reasons).toEqual(new Set(['enough']));
    void file.read(0, 1);
    await settle();
    expect([requests.length, listen.mock.calls.length]).toEqual([17, 1]);
  });
});

describe('a signal', () => {
  it("may lack throwIfAborted and a reason, as React Native's does", async () => {
    const signal = { aborted: false, addEventListener() {}, removeEventListener() {} };
    const file = await SeekableGzip.open(FILE, await buildGzipIndex(FILE, { signal }));
    expectSame(await file.read(0, Infinity, signal), DATA);
    signal.aborted = true;
    await expect(file.read(0, 1, signal)).rejects.toMatchObject({ name: 'AbortError' });
    await expect(buildGzipIndex(FILE, { signal })).rejects.toMatchObject({ name: 'AbortError' });
  });

  it('that is already aborted has buildGzipIndex close its stream', async () => {
    const stream = new PassThrough().on('error', () => {});
    await expect(buildGzipIndex(stream, { signal: AbortSignal.abort('no') })).rejects.toBe('no');
    await settle();
    expect(stream.destroyed).toBe(true);
  });
});
