// An adapter for jinflate, and a model for other JavaScript libraries.
//
//     jinflate-conformance --adapter -- node jinflate.mjs [LEVEL [STRATEGY]]
//
// A LEVEL of `optimal` is `optimal()`.
import {
  Compressor,
  DataFormatException,
  Decompressor,
  Deflater,
  IllegalArgumentException,
  Inflater,
  IOException,
  optimal,
} from 'jinflate';
import { Refusal, serve } from 'jinflate/conformance-vectors/adapters/serve.mjs';

const isOptimal = process.argv[2] === 'optimal';
const numbers = isOptimal ? [] : process.argv.slice(2).map(Number);
const [level = Deflater.DEFAULT_COMPRESSION, strategy = Deflater.DEFAULT_STRATEGY] = numbers;
const REFUSALS = [IOException, DataFormatException, IllegalArgumentException];
const space = new Uint8Array(2 ** 20);

// These serve every request, so that their reset() is tested too.
const inflaters = { deflate: new Inflater(), 'deflate-raw': new Inflater(true) };
const deflaters = { deflate: new Deflater(level), 'deflate-raw': new Deflater(level, true) };

function decode(request) {
  try {
    return request.format === 'gzip' ? push(Decompressor, request) : inflate(request);
  } catch (error) {
    throw REFUSALS.some((type) => error instanceof type) ? new Refusal(String(error)) : error;
  }
}

function encode(request) {
  if (isOptimal) return push(Compressor, request, { level: optimal(), dictionary: request.dictionary });
  return request.format === 'gzip' ? push(Compressor, request, { level, strategy }) : deflate(request);
}

/** A class that hands its output to a callback takes no limit on it. */
function push(Codec, { format, pieces, outputStep, flush }, options) {
  if (outputStep) return undefined;
  const output = [];
  const codec = new Codec(format, (bytes) => output.push(bytes), options);
  for (const piece of pieces) {
    codec.push(piece);
    if (flush) codec.flush();
  }
  codec.end();
  return { output };
}

function inflate({ format, pieces, dictionary, outputStep }) {
  const inflater = inflaters[format];
  const buffer = space.subarray(0, outputStep || undefined);
  const output = [];
  inflater.reset();
  if (dictionary && format === 'deflate-raw') inflater.setDictionary(dictionary);
  for (let next = 0; !inflater.finished();) {
    const count = inflater.inflate(buffer);
    if (count > 0) {
      output.push(buffer.slice(0, count));
    } else if (inflater.needsDictionary()) {
      if (!dictionary) throw new Refusal('a dictionary is needed');
      inflater.setDictionary(dictionary);
    } else if (inflater.needsInput() && !inflater.finished()) {
      if (next === pieces.length) throw new Refusal('the input ends too soon');
      inflater.setInput(pieces[next++]);
    }
  }
  return { output, used: inflater.getBytesRead() };
}

function deflate({ format, pieces, dictionary, outputStep, flush }) {
  const deflater = deflaters[format];
  const buffer = space.subarray(0, outputStep || undefined);
  const output = [];
  const step = (mode) => {
    const count = deflater.deflate(buffer, 0, buffer.length, mode);
    if (count > 0) output.push(buffer.slice(0, count));
    return count;
  };
  deflater.reset();
  deflater.setStrategy(strategy);
  if (dictionary) deflater.setDictionary(dictionary);
  for (const piece of pieces) {
    deflater.setInput(piece);
    while (!deflater.needsInput()) step(Deflater.NO_FLUSH);
    // A flush is complete only when it leaves space over.
    while (flush && step(Deflater.SYNC_FLUSH) === buffer.length);
  }
  deflater.finish();
  while (!deflater.finished()) step(Deflater.NO_FLUSH);
  return { output };
}

await serve({ decode, encode });
