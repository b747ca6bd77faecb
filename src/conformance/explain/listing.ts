// What `--explain` prints.
import { bitAt, type Field, type Finding } from './reader.js';
import { type Input, isFinding, readStream, type Summary } from './stream.js';
import { count } from './text.js';

/** Yields lines, each with its line feed, as the stream is read. */
export type Listing = Generator<string, Summary, undefined>;

/** Only long matches, and fields of several bytes, have more bits. */
const BITS_COLUMN_WIDTH = 24;

/** A position as the offset of a byte and the number of a bit in it. */
function position(bit: number): string {
  return `${Math.floor(bit / 8)}.${bit % 8}`;
}

/** For example `match at byte 12.3 (bit 99): length 3 (symbol 257), distance 1 (symbol 0)`. */
export function describeField({ name, bit, text }: Field): string {
  return `${name} at byte ${position(bit)} (bit ${bit}): ${text}`;
}

/** For example `BTYPE at byte 0.1 (bit 1): the block type is reserved (RFC 1951 §3.2.3)`. */
export function describeFinding({ field, bit, text, section }: Finding): string {
  return `${field} at byte ${position(bit)} (bit ${bit}): ${text} (${section})`;
}

export function* listAsText(input: Input): Listing {
  yield row('byte.bit', 'output', 'field', 'bits', 'value');
  const steps = readStream(input);
  let step = steps.next();
  for (; !step.done; step = steps.next()) {
    const { value } = step;
    yield isFinding(value) ? `${value.severity}: ${describeFinding(value)}\n` : fieldRow(value, input.bytes);
  }
  const { valid, used, outputSize } = step.value;
  const sizes = `${count(used, 'byte')} read, ${count(outputSize, 'byte')} of output`;
  yield `${valid ? 'Valid' : 'Invalid'} ${input.format} data: ${sizes}\n`;
  return step.value;
}

/** One object: `format`, `fields` with a line for each, and the summary. */
export function* listAsJson(input: Input): Listing {
  yield `{"format":"${input.format}","fields":[\n`;
  const steps = readStream(input);
  let separator = ' ';
  let step = steps.next();
  for (; !step.done; step = steps.next()) {
    if (isFinding(step.value)) continue;
    yield `${separator}${JSON.stringify(step.value)}\n`;
    separator = ',';
  }
  yield `],${JSON.stringify(step.value).slice('{'.length)}\n`;
  return step.value;
}

function row(start: string, output: string, name: string, bits: string, text: string): string {
  return `${start.padStart(9)} ${output.padStart(8)}  ${name.padEnd(19)} ${bits.padEnd(BITS_COLUMN_WIDTH)} ${text}\n`;
}

function fieldRow(field: Field, bytes: Uint8Array): string {
  const output = field.outputSize > 0 ? `${field.outputOffset}` : '';
  return row(position(field.bit), output, field.name, bitsOf(field, bytes), field.text);
}

/** In the order in which they are read, so a codeword stands as the RFC writes it, and a number backwards. */
function bitsOf({ name, bit, bitCount }: Field, bytes: Uint8Array): string {
  if (bitCount > BITS_COLUMN_WIDTH && name !== 'match') return `(${bitCount / 8} bytes)`;
  let bits = '';
  for (let index = bit; index < bit + bitCount; index++) bits += bitAt(bytes, index);
  return bits;
}
