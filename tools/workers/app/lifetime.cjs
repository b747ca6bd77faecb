// Each scenario leaves a process that must end by itself, and not before it has printed `done`.
const assert = require('node:assert/strict');
const { once } = require('node:events');
const { gunzipSync } = require('node:zlib');
const { DeflateStream, gzip, WorkerPool } = require('jinflate/parallel');
require('./probe.js');

const data = globalThis.sampleData();
const workers = [];
process.on('worker', (worker) => workers.push(worker));

// An idle worker would go after some seconds, and so hide that it had kept the process alive until then.
const { setTimeout } = globalThis;
globalThis.setTimeout = (action, delay) => (delay < 1000 ? setTimeout(action, delay) : undefined) ?? {};

async function firstAnswer() {
  const [worker] = await once(process, 'worker');
  for (let message; !message?.output;) [message] = await once(worker, 'message');
  return worker;
}

const SCENARIOS = {
  async 'its calls are done'() {
    for (let i = 0; i < 2; i++) assert.ok(gunzipSync(await gzip(data)).equals(data));
  },
  async 'its call is aborted while the workers start'() {
    const controller = new AbortController();
    process.once('worker', () => controller.abort());
    await assert.rejects(gzip(data, { signal: controller.signal }), { name: 'AbortError' });
  },
  async 'its call is aborted in the middle'() {
    const controller = new AbortController();
    firstAnswer().then(() => controller.abort());
    await assert.rejects(gzip(data, { signal: controller.signal }), { name: 'AbortError' });
  },
  async 'its pool is closed in the middle'() {
    const pool = new WorkerPool();
    const closed = firstAnswer().then(() => pool.close());
    await assert.rejects(gzip(data, { pool }), { name: 'IllegalStateException' });
    await closed;
    assert.ok(workers.every(({ threadId }) => threadId === -1));
  },
  async 'a worker is killed in the middle'() {
    const killed = firstAnswer().then((worker) => worker.terminate());
    assert.ok(gunzipSync(await gzip(data)).equals(data));
    await killed;
  },
  async 'a stream is dropped in the middle'() {
    const { readable, writable } = new DeflateStream('gzip');
    writable.getWriter().write(data);
    const reader = readable.getReader();
    for (let length = 0; length < 1000;) length += (await reader.read()).value.length;
  },
  async '1,000 calls at once are done'() {
    const { signal } = new AbortController();
    const inputs = Array.from({ length: 1000 }, (_, i) => data.subarray(i, i + (i % 10 ? 30 * i : 300_000)));
    const outputs = await Promise.all(inputs.map((input) => gzip(input, { signal, level: 1 })));
    assert.ok(outputs.every((output, i) => gunzipSync(output).equals(inputs[i])));
  },
};

const [name] = process.argv.slice(2);
if (name) SCENARIOS[name]().then(() => console.log(workers.length > 0 ? 'done' : 'no worker was started'));
else console.log(JSON.stringify(Object.keys(SCENARIOS)));
