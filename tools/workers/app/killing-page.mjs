/* global Worker */
import { WorkerPool } from 'jinflate/parallel';
import './page.mjs';

/** Each is killed after its fifth message, with work in hand. */
function createWorker() {
  const worker = new Worker('jinflate-worker.js');
  let count = 0;
  worker.addEventListener('message', () => ++count === 5 && setTimeout(() => worker.terminate()));
  return worker;
}

const { run } = globalThis;
globalThis.run = () => run(new WorkerPool({ createWorker }));
