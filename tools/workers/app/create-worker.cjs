const { Worker } = require('node:worker_threads');
const parallel = require('jinflate/parallel');
require('./probe.js');

const pool = new parallel.WorkerPool({ createWorker: () => new Worker(require.resolve('jinflate/worker')) });
globalThis.probe(require('jinflate'), parallel, Worker, pool).then((outcome) => console.log(JSON.stringify(outcome)));
