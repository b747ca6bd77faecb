/* global Worker */
import { WorkerPool } from 'jinflate/parallel';
import './page.mjs';

const { run } = globalThis;
const createWorker = () => new Worker(new URL('./own-worker.mjs', import.meta.url), { type: 'module' });
globalThis.run = () => run(new WorkerPool({ createWorker }));
