// An adapter for the release of pako that is installed under the name given.
import { createRequire } from 'node:module';
import { Refusal, serve } from '../../conformance-vectors/adapters/serve.mjs';

const { Inflate } = createRequire(import.meta.url)(process.argv[2]);
const FORMATS = { gzip: { windowBits: 31 }, deflate: { windowBits: 15 }, 'deflate-raw': { raw: true } };

function decode({ format, pieces, dictionary, outputStep }) {
  const options = { ...FORMATS[format], chunkSize: outputStep || 65536 };
  const inflate = new Inflate(dictionary ? { ...options, dictionary } : options);
  const output = [];
  inflate.onData = (bytes) => output.push(bytes);
  inflate.onEnd = (status) => {
    if (status !== 0) throw new Refusal(inflate.strm.msg || `status ${status}`);
  };
  pieces.forEach((piece, index) => inflate.push(piece, index === pieces.length - 1));
  if (!inflate.ended) throw new Refusal('the input ends too soon');
  return { output };
}

await serve({ decode });
