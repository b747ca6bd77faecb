import { Worker } from 'node:worker_threads';
import { CRC32, EOFException } from 'jinflate';
import { gunzip, gzip } from 'jinflate/parallel';
import './probe.js';

globalThis
  .probe({ CRC32, EOFException }, { gunzip, gzip }, Worker)
  .then((outcome) => console.log(JSON.stringify(outcome)));
