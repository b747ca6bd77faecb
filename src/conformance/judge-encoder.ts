// Judges what an encoder made of some data.
import { describeFinding, type Input, isFinding, makesInvalid, readStream } from './explain/index.js';
import { type Judgement, locate } from './judge.js';
import type { Format } from './manifest.js';
import { describeEnding, type Request, type Run } from './program/program.js';

export function judgeEncoder(format: Format, request: Request, run: Run): Judgement {
  if (typeof run.status === 'string') return { passed: false, problem: run.status };
  if (run.status !== 0) return { passed: false, problem: `must succeed, but ${describeEnding(run)}` };
  if (run.output.length === 0) return { passed: false, problem: 'invalid output: there is none' };

  const { input: data, dictionary } = request;
  const stream: Input = { format, bytes: run.output, dictionary, maxOutput: data.length };
  let rightSize = 0;
  let size = 0;
  const steps = readStream(stream, (byte) => {
    if (rightSize === size++ && byte === data[rightSize]) rightSize++;
  });
  const flushesToCome = new Set(flushOffsets(request));
  let step = steps.next();
  for (; !step.done; step = steps.next()) {
    const field = step.value;
    if (!isFinding(field) && field.name === 'BFINAL' && field.bit % 8 === 0) flushesToCome.delete(field.outputOffset);
  }

  const { findings, used } = step.value;
  const fault = findings.find(makesInvalid);
  // A wrong byte comes before the checksum that it spoils, and says more.
  if (rightSize < size || (!fault && size < data.length)) {
    return { passed: false, problem: 'its output decodes to other data', ...locate(stream, rightSize) };
  }
  if (fault) return { passed: false, problem: `invalid output: ${fault.text}`, field: describeFinding(fault) };
  if (used < run.output.length) {
    return { passed: false, problem: `invalid output: the stream ends after ${used} of ${run.output.length} bytes` };
  }

  const warnings = findings.filter(({ severity }) => severity === 'warning').map(({ text }) => text);
  if (flushesToCome.size > 0) warnings.push('a flush did not end the block on a byte boundary');
  return warnings.length > 0 ? { passed: true, warnings } : { passed: true };
}

/** The offsets in the data at which a flush was asked for. The one at the end may be merged with the finish. */
function* flushOffsets({ verb, input, steps }: Request): Generator<number> {
  if (verb !== 'encode-flush' || steps.input === 0) return;
  for (let offset = steps.input; offset < input.length; offset += steps.input) yield offset;
}
