// An adapter for the encoder of jinflate/parallel: its functions for a whole input, and its stream for one in pieces.
//
//     node parallel.mjs LEVEL
import { deflate, deflateRaw, DeflateStream, gzip, WorkerPool } from 'jinflate/parallel';
import { serve } from '../../conformance-vectors/adapters/serve.mjs';

const FUNCTIONS = { gzip, deflate, 'deflate-raw': deflateRaw };
const level = Number(process.argv[2]);
const pool = new WorkerPool({ threads: 3 });

async function encode({ format, input, pieces, dictionary, inputStep, outputStep, flush }) {
  // It cannot flush, and takes no limit on its output.
  if (flush || outputStep) return undefined;
  const options = { level, dictionary, pool };
  const output = [];
  if (inputStep) {
    for await (const chunk of ReadableStream.from(pieces).pipeThrough(new DeflateStream(format, options)))
      output.push(chunk);
  } else {
    output.push(await FUNCTIONS[format](input, options));
  }
  if (pool.threads === 0) throw new Error('No worker could start');
  return { output };
}

await serve({ encode });
