import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { digestOf, type JavaResult } from '../../src/conformance/manifest.js';
import type { Stream } from '../shared/builder/stream.js';

export interface JdkRun {
  output: Buffer;
  result: JavaResult;
}

/** Decodes all the streams in one run of Recorder.java. */
export function runJdk(java: string, streams: Stream[]): JdkRun[] {
  const input = streams
    .map(
      ({ format, bytes, dictionary }) =>
        `${format}\t${bytes.toString('base64')}\t${dictionary?.toString('base64') ?? ''}\n`,
    )
    .join('');
  const recorder = path.join(__dirname, 'Recorder.java');
  const lines = execFileSync(java, [recorder], { input, encoding: 'utf8', maxBuffer: Infinity }).split(/\r?\n/);
  return streams.map((_, index) => {
    const [base64, outcome, message] = lines[index].split('\t');
    const output = Buffer.from(base64, 'base64');
    const result: JavaResult = { ...digestOf(output), error: null };
    if (outcome === 'dictionary') result.needsDictionary = true;
    else if (outcome !== 'end') result.error = { class: outcome, message };
    return { output, result };
  });
}
