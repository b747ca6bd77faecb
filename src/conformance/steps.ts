// The sizes of the pieces in which an adapter is asked to pass a stream through its library.
import { type Input, isFinding, readStream } from './explain/index.js';

/** The most input that a library is given in one call, and the most output that it has space for. 0 is no limit. */
export interface Steps {
  input: number;
  output: number;
}

export const WHOLE: Steps = { input: 0, output: 0 };

/** A step is left out if the input or the output is more than this many times as long. */
const MAX_CALLS = 2 ** 19;

/** The most flushes in one request. Each makes a block, whose header the reader must go through. */
const MAX_FLUSHES = 1000;

/** These stop a decoder in every state that it has. */
const SINGLE_BYTES = [pair(1, 0), pair(0, 1)];

/** These do so with more left in its bit buffer. They take many calls, so they are for short streams only. */
const SMALL_STEPS = [pair(1, 1), pair(2, 0), pair(3, 2), pair(7, 0), pair(0, 7)];
const SHORT_STREAM = 16_384;

/** A fast loop starts only with a margin: up to about 16 bytes of input, and a little over 258 of output. */
const FAST_INPUT_MARGIN = 16;

/** Just above those margins, so that the loop is entered and left again and again. Primes fall everywhere in turn. */
const FAST_LOOP_STEPS = [pair(19, 0), pair(61, 0), pair(0, 263), pair(0, 331), pair(37, 521)];

/**
 * A circular window of 32 KiB takes in each call's output. Steps that don't divide it leave its seam in a new place
 * each time, so that copies cross it. The last three are less than, equal to and more than the window.
 */
const WINDOW_STEPS = [pair(1021, 0), pair(0, 4099), pair(0, 32_749), pair(0, 32_768), pair(0, 32_771)];

function pair(input: number, output: number): Steps {
  return { input, output };
}

/** The steps at which a stream is decoded, whole first. */
export function stepsFor(stream: Input): Steps[] {
  const inputCuts = new Map<string, number>();
  let outputSize = 0;
  let inLastMatch = 0;
  for (const field of readStream({ ...stream, maxOutput: MAX_CALLS })) {
    if (isFinding(field)) {
      inputCuts.set('finding', Math.ceil(field.bit / 8));
    } else {
      // The last field of each kind is the one that a decoder comes to at full speed.
      inputCuts.set(field.name, Math.round((field.bit + field.bitCount / 2) / 8));
      outputSize += field.outputSize;
      if (field.name === 'match') inLastMatch = field.outputOffset + (field.outputSize >> 1);
    }
  }
  const inFields = [...inputCuts.values()].filter((cut) => cut >= FAST_INPUT_MARGIN).map((cut) => pair(cut, 0));
  const inOutput = [inLastMatch, Math.max(outputSize - 1, 0), outputSize].map((cut) => pair(0, cut));
  const small = Math.max(stream.bytes.length, outputSize) <= SHORT_STREAM ? SMALL_STEPS : [];
  const all = [WHOLE, ...SINGLE_BYTES, ...small, ...FAST_LOOP_STEPS, ...WINDOW_STEPS, ...inFields, ...inOutput];
  return worthRunning(all, stream.bytes.length, outputSize);
}

/** The steps at which data is encoded without flushes, whole first. */
export function encoderSteps(size: number): Steps[] {
  return worthRunning([WHOLE, pair(1, 0), pair(0, 1), pair(4099, 263), pair(32_768, 0)], size, size);
}

/** The steps at which data is encoded with flushes. zlib repeats a flush without end in under 7 bytes of output. */
export function flushSteps(size: number): Steps[] {
  const often = [1, 7, 263, 4099].filter((step) => size / step <= MAX_FLUSHES).map((step) => pair(step, 0));
  // Each gives other output, which takes long to judge if there is much of it.
  const all =
    size <= SHORT_STREAM ? [...often, pair(Math.ceil(size / 3), 61), WHOLE] : [...often.slice(0, 1), pair(32_768, 61)];
  return worthRunning(all, size, size);
}

/** Leaves out steps that would take too long, and those that do the same as earlier ones. */
function worthRunning(all: Steps[], inputSize: number, outputSize: number): Steps[] {
  const isQuick = (step: number): boolean => step === 0 || Math.max(inputSize, outputSize) / step <= MAX_CALLS;
  // Single bytes always stay: a faulty decoder may make output where a right one makes none.
  const limit = (step: number, size: number): number => (step > 1 && step > size ? 0 : step);
  const distinct = new Map<string, Steps>();
  for (const { input, output } of all) {
    const steps = pair(limit(input, inputSize - 1), limit(output, outputSize));
    if (isQuick(input) && isQuick(output)) distinct.set(`${steps.input} ${steps.output}`, steps);
  }
  return [...distinct.values()];
}
