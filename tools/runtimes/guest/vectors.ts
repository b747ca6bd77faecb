// Runs every vector through every face.
import { type Face, facesOf, type Job } from './faces.js';
import { type Case, type Host, readPlan, startsWith, type VectorReport } from './protocol.js';

/** What is wrong with a face's result, if anything. */
async function judge(face: Face, job: Job, output: Uint8Array, expected: Case['error']): Promise<string | undefined> {
  let length = 0;
  try {
    for await (const chunk of face.decode(job)) {
      if (!startsWith(output, chunk, length)) return `wrong bytes after offset ${length}`;
      length += chunk.length;
    }
    if (expected) return `no ${expected.name}`;
  } catch (thrown) {
    const { name, message } = thrown as Error;
    if (name !== expected?.name || !message.startsWith(expected.message ?? '')) return `unexpected ${name}: ${message}`;
    if (!face.deliversAll) return undefined;
  }
  return length === output.length ? undefined : `${length} bytes of ${output.length}`;
}

export default async function runVectors(host: Host): Promise<VectorReport> {
  const faces = facesOf(host);
  const report: VectorReport = { faces: Object.keys(faces), passed: 0, failures: [] };
  const files = new Map<string, Uint8Array>();
  const read = async (file: string): Promise<Uint8Array> => {
    if (!files.has(file)) files.set(file, await host.read(file));
    return files.get(file) as Uint8Array;
  };

  for (const testCase of await readPlan<Case[]>(host)) {
    const { id, format, input, trailingData } = testCase;
    const dictionary = testCase.dictionary === undefined ? undefined : await read(testCase.dictionary);
    const job = { format, input, bytes: await read(input), options: { trailingData, dictionary } };
    for (const [name, face] of Object.entries(faces)) {
      if (face.accepts?.(testCase) === false) continue;
      const { output, error } = face.isJava ? testCase.ofJava : testCase;
      const fault = await judge(face, job, await read(output), error);
      if (fault) report.failures.push(`${id} (${trailingData}), ${name}: ${fault}`);
      else report.passed++;
    }
  }
  return report;
}
