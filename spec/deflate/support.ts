import { Deflater } from 'jinflate';
import { encoderInputs } from '../../src/conformance/encoder-inputs.js';
import { isFinding, readStream } from '../../src/conformance/explain/index.js';

export const A = Buffer.from('hello hello hello');
export const hex = (data) => Buffer.from(data).toString('hex');

let inputs;
export const allInputs = () => (inputs ??= encoderInputs());
export const inputNamed = (name) => allInputs().find((input) => input.name === name).data;

const buffer = Buffer.alloc(1 << 16);

/** Gives a deflater `data`, and returns all that comes out with `flush`. */
export function feed(deflater, data, flush = Deflater.NO_FLUSH) {
  const pieces = [];
  deflater.setInput(data);
  for (let count = buffer.length; count === buffer.length;) {
    count = deflater.deflate(buffer, 0, buffer.length, flush);
    pieces.push(Buffer.from(buffer.subarray(0, count)));
  }
  return Buffer.concat(pieces);
}

export function finish(deflater, data = Buffer.alloc(0)) {
  deflater.finish();
  return feed(deflater, data);
}

/** Raw data's fields with one of the given names, by the conformance kit's reader. It must have no fault to find. */
export function fieldsOf(bytes, ...names) {
  const fields = [];
  for (const step of readStream({ format: 'raw', bytes })) {
    if (isFinding(step)) throw new Error(step.text);
    if (names.includes(step.name)) fields.push(step);
  }
  return fields;
}

/** 0 for stored, 1 for fixed and 2 for dynamic. */
export const blockTypesOf = (bytes) => fieldsOf(bytes, 'BTYPE').map(({ text }) => parseInt(text));
