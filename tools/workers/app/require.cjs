const { Worker } = require('node:worker_threads');
require('./probe.js');

globalThis
  .probe(require('jinflate'), require('jinflate/parallel'), Worker)
  .then((outcome) => console.log(JSON.stringify(outcome)));
