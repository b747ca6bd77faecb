/* global Worker */
import { CRC32, EOFException } from 'jinflate';
import { gunzip, gzip } from 'jinflate/parallel';
import './probe.js';

globalThis.run = (pool) => globalThis.probe({ CRC32, EOFException }, { gunzip, gzip }, Worker, pool);
