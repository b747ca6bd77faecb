import { type Digest, type Entry, javaSucceeded, type VectorSet } from './manifest.js';
import type { Run } from './run-command.js';

export const PROFILES = ['rfc', 'gzip', 'jdk', 'strict'] as const;
export type Profile = (typeof PROFILES)[number];

/** What a decoder did where the RFCs leave it free. */
export type Choice = 'accepted' | 'warned' | 'rejected';

export type Judgement =
  | { passed: true; choice?: Choice }
  | {
      passed: false;
      problem: string;
      /** Where the output first differs from the right one, if it does and there is one. */
      firstWrongOffset?: number;
    };

const GZIP_ERROR = 1;
const GZIP_WARNING = 2;

interface Demand {
  /** The outputs with which a decoder may succeed. */
  outputs: Digest[];
  mayFail: boolean;
}

const MUST_FAIL: Demand = { outputs: [], mayFail: true };
const mustGive = (output: Digest): Demand => ({ outputs: [output], mayFail: false });

function demandOf(entry: Entry, profile: Profile): Demand {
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
function firstDifference(actual: Buffer, expected: Buffer): number | undefined {
  if (actual.equals(expected)) return undefined;
  let offset = 0;
  while (actual[offset] === expected[offset]) offset++;
  return offset;
}

/** Judges the output and the exit status of one run. Messages are never compared. */
export function judge(vectors: VectorSet, entry: Entry, profile: Profile, { status, output }: Run): Judgement {
  if (typeof status === 'string') return { passed: false, problem: status };
  const { outputs, mayFail } = demandOf(entry, profile);
  if (outputs.length === 0) {
    return status === 0 ? { passed: false, problem: 'must fail, but exited with status 0' } : { passed: true };
  }

  const differences = outputs.map((digest) => firstDifference(output, vectors.readOutput(digest)));
  const isRight = differences.includes(undefined);
  const onlyWarned = status === GZIP_WARNING && entry.gzip?.status === GZIP_WARNING;
  if (isRight && (status === 0 || onlyWarned)) {
    return mayFail ? { passed: true, choice: onlyWarned ? 'warned' : 'accepted' } : { passed: true };
  }
  if (mayFail && status !== 0) return { passed: true, choice: 'rejected' };

  const problem =
    status === 0 || onlyWarned
      ? `wrong output (${output.length} bytes; the right one has ${outputs[0].size})`
      : `must succeed, but exited with status ${status}`;
  return { passed: false, problem, firstWrongOffset: isRight ? undefined : differences[0] };
}
