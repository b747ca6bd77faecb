// Judges what a decoder made of a vector.
import { decode, describeField, describeFinding, fieldThatMakes, type Input } from './explain/index.js';
import { type Digest, type Entry, javaSucceeded, type VectorSet } from './manifest.js';
import { describeEnding, type Run } from './program/program.js';

export const PROFILES = ['rfc', 'gzip', 'jdk', 'strict'] as const;
export type Profile = (typeof PROFILES)[number];

/** What a decoder did where the RFCs leave it free. */
export type Choice = 'accepted' | 'warned' | 'rejected';

export interface Pass {
  passed: true;
  choice?: Choice;
  /** The choice was to report success for less than, or other than, the data that was compressed. */
  losesData?: true;
  /** What is amiss in an encoder's valid output. */
  warnings?: string[];
}

export interface Failure {
  passed: false;
  /** Failures are grouped by this text, less its numbers and quotations. */
  problem: string;
  /** Where the output first differs from the right one, if it does and there is one. */
  firstWrongOffset?: number;
  /** The symbol or field that makes the byte at that offset, or else the one that makes the stream invalid. */
  field?: string;
}

export type Judgement = Pass | Failure;

/** What is asked of a decoder. */
export interface Rules {
  profile: Profile;
  /** The only exit status that counts as a refusal. Without it, all but 0 do. */
  errorStatus?: number;
}

const GZIP_ERROR = 1;
const GZIP_WARNING = 2;

interface Demand {
  /** The outputs with which a decoder may succeed. */
  outputs: Digest[];
  mayFail: boolean;
}

const MUST_FAIL: Demand = { outputs: [], mayFail: true };
const mustGive = (output: Digest): Demand => ({ outputs: [output], mayFail: false });

export function demandOf(entry: Entry, profile: Profile): Demand {
  if (profile === 'rfc') {
    if (entry.rfc.verdict === 'reject') return MUST_FAIL;
    const outputs = [entry.content, entry.alternative].filter((output) => output != null);
    return { outputs, mayFail: entry.rfc.verdict === 'either' };
  }
  if (profile === 'gzip') return entry.gzip && entry.gzip.status !== GZIP_ERROR ? mustGive(entry.gzip) : MUST_FAIL;
  const result = (profile === 'strict' && entry.strict) || entry.jdk;
  return javaSucceeded(result) ? mustGive(result) : MUST_FAIL;
}

/** The first offset at which two outputs differ or only one has a byte; `undefined` if they are equal. */
function firstDifference(actual: Buffer, expected: Uint8Array): number | undefined {
  if (actual.equals(expected)) return undefined;
  let offset = 0;
  while (actual[offset] === expected[offset]) offset++;
  return offset;
}

export function streamOf(vectors: VectorSet, { format, file, dictionary }: Entry): Input {
  return { format, bytes: vectors.read(file), dictionary: dictionary ? vectors.read(dictionary) : undefined };
}

/** Where the output of `stream` goes wrong, and the field that makes that byte. */
export function locate(stream: Input, firstWrongOffset: number): Pick<Failure, 'firstWrongOffset' | 'field'> {
  const field = fieldThatMakes(stream, firstWrongOffset);
  return { firstWrongOffset, field: field && describeField(field) };
}

/** Judges the output and the status of one run. Messages are never compared. */
export function judge(vectors: VectorSet, entry: Entry, { profile, errorStatus }: Rules, run: Run): Judgement {
  const { status, output } = run;
  if (typeof status === 'string') return { passed: false, problem: status };
  const { outputs, mayFail } = demandOf(entry, profile);
  const onlyWarned = status === GZIP_WARNING && entry.gzip?.status === GZIP_WARNING;
  const succeeded = status === 0 || onlyWarned;

  const differences = outputs.map((digest) => firstDifference(output, vectors.readOutput(digest)));
  const isRight = differences.includes(undefined);
  if (isRight && succeeded) return judgeUsed(vectors, entry, run) ?? passWithOutput(entry, mayFail, onlyWarned);

  const refused = errorStatus === undefined ? status !== 0 : status === errorStatus;
  if (mayFail && refused) return outputs.length > 0 ? { passed: true, choice: 'rejected' } : { passed: true };
  if (!succeeded && !refused) {
    return { passed: false, problem: `crashed: ${describeEnding(run)}, and a refusal has status ${errorStatus}` };
  }
  const stream = streamOf(vectors, entry);
  if (outputs.length === 0) {
    const fault = decode(stream).findings.at(-1);
    return { passed: false, problem: `must fail, but ${describeEnding(run)}`, field: fault && describeFinding(fault) };
  }

  const [offset] = differences;
  if (succeeded) {
    const problem = `wrong output (${output.length} bytes; the right one has ${outputs[0].size})`;
    return { passed: false, problem, ...locate(stream, offset!) };
  }
  const failure: Failure = { passed: false, problem: `must succeed, but ${describeEnding(run)}` };
  // An adapter's refusal comes with no output, and a command that writes none may have got anywhere.
  if (isRight || run.reply) return failure;
  return output.length > 0 ? { ...failure, ...locate(stream, offset!) } : { ...failure, firstWrongOffset: offset };
}

function passWithOutput({ losesData }: Entry, isOpen: boolean, onlyWarned: boolean): Pass {
  if (!isOpen) return { passed: true };
  if (onlyWarned) return { passed: true, choice: 'warned' };
  return losesData ? { passed: true, choice: 'accepted', losesData } : { passed: true, choice: 'accepted' };
}

/** zlib and raw data stand inside other formats, whose readers must know where they end. */
function judgeUsed(vectors: VectorSet, entry: Entry, { used, output }: Run): Failure | undefined {
  if (used === undefined || entry.format === 'gzip') return undefined;
  const readOn = output.length === entry.alternative?.size;
  const right = entry.trailing && !readOn ? entry.trailing.offset : vectors.read(entry.file).length;
  if (used === right) return undefined;
  return { passed: false, problem: `wrong count of input used (${used} bytes; the stream has ${right})` };
}
