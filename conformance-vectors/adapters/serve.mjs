// The adapter's side of the protocol, for any JavaScript library. jinflate.mjs shows how to use it.
import { readSync, writeSync } from 'node:fs';

/** What a handler throws when its library refuses the input. Any other error ends the process, and is a crash. */
export class Refusal extends Error {}

/**
 * Answers requests until standard input ends. `decode` and `encode` are each given
 * `{ format, input, pieces, dictionary, inputStep, outputStep, flush }`, where `pieces` is `input` cut by `inputStep`.
 * They return, or resolve to, `{ output, used }`, in which `output` is a list of byte arrays and `used` is optional;
 * or nothing, to skip the request.
 */
export async function serve({ decode, encode }) {
  const handlers = { decode, encode, 'encode-flush': encode };
  for (let line = readLine(); line; line = readLine()) {
    const [verb, format, ...numbers] = line.split(' ');
    const [inputSize, dictionarySize, inputStep, outputStep] = numbers.map(Number);
    const input = read(inputSize);
    const dictionary = dictionarySize > 0 ? read(dictionarySize) : undefined;
    const pieces = cut(input, inputStep || inputSize);
    const request = { format, input, pieces, dictionary, inputStep, outputStep, flush: verb === 'encode-flush' };
    write(await answer(handlers[verb], request));
  }
}

async function answer(handler, request) {
  try {
    const result = await handler?.(request);
    if (!result) return Buffer.from('skip\n');
    const size = result.output.reduce((sum, bytes) => sum + bytes.length, 0);
    return Buffer.concat([Buffer.from(`ok ${size} ${result.used ?? -1}\n`), ...result.output]);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return Buffer.from(`error ${error.message.replaceAll('\n', ' ')}\n`);
  }
}

function cut(bytes, step) {
  const pieces = [];
  for (let start = 0; start < bytes.length; start += step) pieces.push(bytes.subarray(start, start + step));
  return pieces;
}

/** Returns fewer bytes only at the end of the input. */
function read(size) {
  const bytes = new Uint8Array(size);
  let filled = 0;
  for (let count = 1; count > 0 && filled < size; filled += count) count = readSync(0, bytes, filled, size - filled);
  return bytes.subarray(0, filled);
}

function readLine() {
  let line = '';
  for (let [byte] = read(1); byte !== undefined && byte !== 10; [byte] = read(1)) line += String.fromCharCode(byte);
  return line;
}

function write(bytes) {
  for (let written = 0; written < bytes.length;) written += writeSync(1, bytes, written);
}
