/* global test */
const { writeFileSync } = require('node:fs');
const { Worker } = require('node:worker_threads');
// jsdom has none.
globalThis.TextEncoder ??= require('node:util').TextEncoder;
require('./probe.js');

test('the probe', async () => {
  const outcome = await globalThis.probe(require('jinflate'), require('jinflate/parallel'), Worker);
  writeFileSync(1, JSON.stringify(outcome));
}, 60_000);
