// node:zlib as an adapter, with the fault that its argument names. It logs each request to the file named next.
import { appendFileSync } from 'node:fs';
// This import makes the standard streams non-blocking, as it would in a library under test.
import process from 'node:process';
import zlib from 'node:zlib';
import { Refusal, serve } from '../../conformance-vectors/adapters/serve.mjs';

const [fault, log] = process.argv.slice(2);
const DECODERS = { gzip: zlib.gunzipSync, deflate: zlib.inflateSync, 'deflate-raw': zlib.inflateRawSync };
let hasJustRefused = false;

function decode({ format, input, dictionary, inputStep, outputStep }) {
  if (log) appendFileSync(log, `${process.pid} ${inputStep} ${outputStep}\n`);
  if (fault === 'skips' && (dictionary || inputStep || outputStep)) return undefined;
  try {
    const { buffer, engine } = DECODERS[format](input, { dictionary, info: true });
    if (fault === 'keeps-error' && hasJustRefused) throw new Error('stale state');
    if (fault === 'single-bytes' && outputStep === 1) buffer[13] ^= 1;
    return { output: [buffer], used: fault === 'uses-all' ? input.length : engine.bytesWritten };
  } catch (error) {
    hasJustRefused = error.message !== 'stale state';
    throw new Refusal(error.message);
  }
}

/** Raw data only. */
function encode({ input, pieces, dictionary, flush }) {
  if (!flush || fault === 'ignores-flush') return { output: [zlib.deflateRawSync(input, { dictionary })] };
  const finishFlush = fault === 'bad-flush' ? zlib.constants.Z_PARTIAL_FLUSH : zlib.constants.Z_SYNC_FLUSH;
  return { output: [...pieces.map((piece) => zlib.deflateRawSync(piece, { finishFlush })), zlib.deflateRawSync('')] };
}

await serve({ decode, encode });
