// What the runner asks of the reader.
import type { Field } from './reader.js';
import { type Input, isFinding, readStream, type Summary } from './stream.js';

export interface Decoded extends Summary {
  /** Every byte up to the end, or up to a fatal finding. */
  output: Buffer;
}

export function decode(input: Input): Decoded {
  let output = Buffer.alloc(1024);
  let size = 0;
  const steps = readStream(input, (byte) => {
    if (size === output.length) output = Buffer.concat([output], 2 * size);
    output[size++] = byte;
  });
  let step = steps.next();
  while (!step.done) step = steps.next();
  return { ...step.value, output: output.subarray(0, size) };
}

/** The literal, match or stored data that makes the output's byte at `offset`, if the stream gets that far. */
export function fieldThatMakes(input: Input, offset: number): Field | undefined {
  for (const step of readStream(input)) {
    if (!isFinding(step) && offset < step.outputOffset + step.outputSize) return step;
  }
  return undefined;
}
