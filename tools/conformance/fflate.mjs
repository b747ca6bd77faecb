// An adapter for the release of fflate that is installed under the name given.
import { createRequire } from 'node:module';
import { Refusal, serve } from '../../conformance-vectors/adapters/serve.mjs';

const fflate = createRequire(import.meta.url)(process.argv[2]);
const DECODERS = { gzip: fflate.Gunzip, deflate: fflate.Unzlib, 'deflate-raw': fflate.Inflate };
const ENCODERS = { gzip: fflate.Gzip, deflate: fflate.Zlib, 'deflate-raw': fflate.Deflate };

function pump(stream, { pieces, flush }) {
  const output = [];
  stream.ondata = (bytes) => output.push(bytes);
  try {
    for (const piece of flush ? pieces : pieces.slice(0, -1)) {
      stream.push(piece);
      if (flush) stream.flush(true);
    }
    stream.push((!flush && pieces.at(-1)) || new Uint8Array(0), true);
  } catch (error) {
    // Its own errors are strings, or have a number.
    throw typeof error === 'string' || typeof error.code === 'number' ? new Refusal(error.message ?? error) : error;
  }
  return { output };
}

/** fflate takes no limit on its output, and only newer releases take a dictionary. */
const handler = (classes) => (request) =>
  request.outputStep || request.dictionary ? undefined : pump(new classes[request.format](), request);

await serve({ decode: handler(DECODERS), encode: handler(ENCODERS) });
