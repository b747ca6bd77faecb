// An adapter for jinflate, and a model for other JavaScript libraries.
//
//     jinflate-conformance --adapter -- node jinflate.mjs [LEVEL [STRATEGY]]
import {
  ByteArrayInputStream,
  ByteArrayOutputStream,
  DataFormatException,
  Deflater,
  DeflaterOutputStream,
  GZIPInputStream,
  GZIPOutputStream,
  IllegalArgumentException,
  Inflater,
  IOException,
} from 'jinflate';
import { Refusal, serve } from 'jinflate/conformance-vectors/adapters/serve.mjs';

const [level = Deflater.DEFAULT_COMPRESSION, strategy = Deflater.DEFAULT_STRATEGY] = process.argv.slice(2).map(Number);
const NO_LIMIT = 2 ** 20;
const space = new Uint8Array(NO_LIMIT);

// These serve every request, so that their reset() is tested too.
const inflaters = { deflate: new Inflater(), 'deflate-raw': new Inflater(true) };
const deflaters = { deflate: new Deflater(level), 'deflate-raw': new Deflater(level, true) };

function decode(request) {
  const output = new ByteArrayOutputStream();
  const buffer = space.subarray(0, request.outputStep || NO_LIMIT);
  try {
    const used = (request.format === 'gzip' ? gunzip : inflate)(request, buffer, output);
    return { output: [output.toByteArray()], used };
  } catch (error) {
    const isRefusal = [IOException, DataFormatException, IllegalArgumentException].some(
      (type) => error instanceof type,
    );
    throw isRefusal ? new Refusal(String(error)) : error;
  }
}

function gunzip({ input, inputStep }, buffer, output) {
  const stream = new GZIPInputStream(new ByteArrayInputStream(input), inputStep || input.length + 1, {
    trailingData: 'gzip',
  });
  for (let count; (count = stream.read(buffer)) >= 0;) output.write(buffer, 0, count);
}

function inflate({ format, pieces, dictionary }, buffer, output) {
  const inflater = inflaters[format];
  inflater.reset();
  if (dictionary && format === 'deflate-raw') inflater.setDictionary(dictionary);
  for (let next = 0; !inflater.finished();) {
    const count = inflater.inflate(buffer);
    output.write(buffer, 0, count);
    if (inflater.needsDictionary()) {
      if (!dictionary) throw new Refusal('a dictionary is needed');
      inflater.setDictionary(dictionary);
    } else if (count === 0 && inflater.needsInput() && !inflater.finished()) {
      if (next === pieces.length) throw new Refusal('the input ends too soon');
      inflater.setInput(pieces[next++]);
    }
  }
  return inflater.getBytesRead();
}

function encode({ format, pieces, dictionary, outputStep, flush }) {
  const output = new ByteArrayOutputStream();
  const size = outputStep || NO_LIMIT;
  deflaters[format]?.reset();
  const stream =
    format === 'gzip'
      ? new GZIPOutputStream(output, size, true)
      : new DeflaterOutputStream(output, deflaters[format], size, true);
  stream.def.setLevel(level);
  stream.def.setStrategy(strategy);
  if (dictionary) stream.def.setDictionary(dictionary);
  for (const piece of pieces) {
    stream.write(piece);
    if (flush) stream.flush();
  }
  stream.close();
  return { output: [output.toByteArray()] };
}

await serve({ decode, encode });
