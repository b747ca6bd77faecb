// The two things that can be tested: a decoder on the vectors, and an encoder on data.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { boundaryInputs, dictionaryInputs, encoderInputs } from './encoder-inputs.js';
import { judgeEncoder } from './judge-encoder.js';
import { demandOf, judge, type Judgement, type Rules, streamOf } from './judge.js';
import { type Digest, type Entry, type Format, VectorSet } from './manifest.js';
import type { Request, Run } from './program/program.js';
import { makeTemporaryFolder } from './program/stdio.js';
import { encoderSteps, flushSteps, stepsFor, WHOLE } from './steps.js';

/** What a report says of a case, whatever its outcome. */
export interface Description extends Pick<Entry, 'id' | 'tests'>, Partial<Pick<Entry, 'file' | 'rfc'>> {
  topic: string;
  /** The size of its input. */
  size: number;
}

/** One vector, or one input for an encoder. */
export interface Case {
  description: Description;
  mustSucceed: boolean;
  /** The first is the whole input at once, which is all that a command can be asked. */
  requests(): Iterable<Request>;
  judge(request: Request, run: Run): Judgement & { file?: string; outputFile?: string };
}

export interface Suite {
  cases: Case[];
  /** What the names of files are relative to. An encoder's run has one only after a failure. */
  folder?: string;
}

/** The first pattern that fits a vector's name and section gives its topic. */
const TOPICS: [RegExp, string][] = [
  [/^trailing-/, 'trailing data'],
  [/\bcut\b|^empty(-file)? /, 'cut input'],
  [/dictionary/, 'dictionaries'],
  [/^(members|first|second|bgzf)\b/, 'members'],
  [/^(trailer|adler)-/, 'checksums'],
  [/^written-/, 'ordinary files'],
  [/RFC 195[02]/, 'headers'],
  [/§3\.2\.[27]/, 'Huffman codes'],
  [/length|distance|overlap|window|match/, 'matches'],
];

function topicOf({ id, rfc }: Entry): string {
  const text = `${path.posix.basename(id)} ${rfc.section}`;
  return TOPICS.find(([pattern]) => pattern.test(text))?.[1] ?? 'blocks and symbols';
}

/** Each output is compared with many replies. */
class CachingVectorSet extends VectorSet {
  private readonly outputs = new Map<string, Buffer>();

  override readOutput(digest: Digest): Buffer {
    const output = this.outputs.get(digest.sha256) ?? super.readOutput(digest);
    this.outputs.set(digest.sha256, output);
    return output;
  }
}

export function decoderSuite(folder: string, format: Format, rules: Rules): Suite {
  const vectors = new CachingVectorSet(folder);
  const toCase = (entry: Entry): Case => {
    const { id, file, tests, rfc } = entry;
    const stream = streamOf(vectors, entry);
    const whole: Request = { verb: 'decode', input: stream.bytes, dictionary: stream.dictionary, steps: WHOLE };
    return {
      description: { id, file, tests, rfc, topic: topicOf(entry), size: stream.bytes.length },
      mustSucceed: !demandOf(entry, rules.profile).mayFail,
      *requests() {
        yield whole;
        for (const steps of stepsFor(stream).slice(1)) yield { ...whole, steps };
      },
      judge: (_, run) => judge(vectors, entry, rules, run),
    };
  };
  return { folder, cases: vectors.manifest.vectors.filter((entry) => entry.format === format).map(toCase) };
}

const SUFFIXES: Record<Format, string> = { gzip: 'gz', zlib: 'zz', raw: 'deflate' };

export function encoderSuite(format: Format): Suite {
  const suite: Suite = { cases: [] };
  const save = (file: string, bytes: Uint8Array): string => {
    writeFileSync(path.join((suite.folder ??= makeTemporaryFolder()), file), bytes);
    return file;
  };
  const inputs = [...encoderInputs(), ...boundaryInputs(), ...(format === 'gzip' ? [] : dictionaryInputs())];
  for (const { name, tests, data, dictionary } of inputs) {
    // Reading is slow, and most encoders write the same bytes whatever the steps.
    let last: { output: Buffer; judgement: Judgement } | undefined;
    suite.cases.push({
      description: { id: `${format}/encode-${name}`, tests, topic: 'encoding', size: data.length },
      mustSucceed: true,
      *requests() {
        for (const steps of encoderSteps(data.length)) yield { verb: 'encode', input: data, dictionary, steps };
        for (const steps of flushSteps(data.length)) yield { verb: 'encode-flush', input: data, dictionary, steps };
      },
      judge(request, run) {
        if (request.verb === 'encode' && run.status === 0 && last?.output.equals(run.output)) return last.judgement;
        const judgement = judgeEncoder(format, request, run);
        last = { output: run.output, judgement };
        if (judgement.passed) return judgement;
        if (dictionary) save(`${name}.dictionary`, dictionary);
        return { ...judgement, file: save(name, data), outputFile: save(`${name}.${SUFFIXES[format]}`, run.output) };
      },
    });
  }
  return suite;
}
