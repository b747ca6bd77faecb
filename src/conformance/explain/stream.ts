// A plain, slow reader of gzip, zlib and raw DEFLATE streams, which names every field and judges it by the RFCs.
// It shares no code with the library, so it can judge the library too. The format itself starts in deflate.ts.
import type { Format, Verdict } from '../manifest.js';
import { readDeflate } from './deflate.js';
import { readGzip } from './gzip.js';
import { Output } from './output.js';
import { Fault, type Field, type Finding, Reader, type Steps } from './reader.js';
import { quote } from './text.js';
import { readZlib } from './zlib.js';

const TRAILING_DATA = 'trailing data';

export interface Input {
  format: Format;
  bytes: Uint8Array;
  /** A preset dictionary, for zlib or raw data. */
  dictionary?: Uint8Array;
  /** Reading stops after the field that takes the output past this size. The summary then covers only what was read. */
  maxOutput?: number;
}

export interface Summary {
  /** Whether it keeps every rule of the RFCs: no finding is `fatal` or an `error`. */
  valid: boolean;
  /** What the RFCs ask of a decoder, as in the manifest. It is `accept` only if there is no finding at all. */
  verdict: Verdict;
  /** In the order of the input, and only the first of each kind. */
  findings: Finding[];
  /** The number of input bytes that belong to the stream, or that were read up to a fatal finding. */
  used: number;
  outputSize: number;
}

/** Whatever the bytes, it yields their fields and findings, and throws nothing. `onByte` is given the output. */
export function* readStream(input: Input, onByte?: (byte: number) => void): Steps<Summary> {
  const reader = new Reader(input.bytes, new Output(onByte));
  const findings = new Map<string, Finding>();
  let trailingSize = 0;
  for (const step of readToEnd(reader, input)) {
    if (isFinding(step)) findings.set(step.text, findings.get(step.text) ?? step);
    else if (step.name === TRAILING_DATA) trailingSize = step.bitCount / 8;
    yield step;
    if (reader.output.size > (input.maxOutput ?? Infinity)) break;
  }
  const used = Math.ceil(reader.position / 8) - trailingSize;
  return { ...judge([...findings.values()]), used, outputSize: reader.output.size };
}

export function isFinding(step: Field | Finding): step is Finding {
  return 'severity' in step;
}

export function makesInvalid({ severity }: Finding): boolean {
  return severity === 'fatal' || severity === 'error';
}

function* readToEnd(reader: Reader, { format, dictionary }: Input): Steps {
  try {
    if (format === 'gzip') {
      yield* readGzip(reader);
    } else if (format === 'zlib') {
      yield* readZlib(reader, dictionary);
    } else {
      reader.output.start({ dictionary });
      yield* readDeflate(reader);
    }
    if (reader.bytesLeft > 0) yield* readTrailingData(reader, format);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    yield error.finding;
  }
}

/** A gzip file holds nothing but members. The other two formats are made to stand inside other data. */
function* readTrailingData(reader: Reader, format: Format): Steps {
  reader.begin(TRAILING_DATA);
  yield reader.end(quote(reader.bytes(reader.bytesLeft)));
  yield format === 'gzip'
    ? reader.finding('error', 'what follows the last member is not a member', 'RFC 1952 §2.2')
    : reader.finding('warning', 'bytes follow the stream', format === 'zlib' ? 'RFC 1950 §2.2' : 'RFC 1951 §3.2.3');
}

function judge(findings: Finding[]): Pick<Summary, 'valid' | 'verdict' | 'findings'> {
  const valid = !findings.some(makesInvalid);
  if (findings.some(({ severity }) => severity === 'fatal')) return { valid, verdict: 'reject', findings };
  return { valid, verdict: findings.length > 0 ? 'either' : 'accept', findings };
}
