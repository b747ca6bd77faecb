// Runs every vector through every decoding API.
import { type Decoder, decodersOf, type Job } from './decoders.js';
import { type Case, type Host, readPlan, startsWith, type Report } from './protocol.js';

/** What is wrong with a decoder's result, if anything. */
async function judge(
  decoder: Decoder,
  job: Job,
  output: Uint8Array,
  expected: Case['error'],
): Promise<string | undefined> {
  let length = 0;
  try {
    for await (const chunk of decoder.decode(job)) {
      if (!startsWith(output, chunk, length)) return `wrong bytes after offset ${length}`;
      length += chunk.length;
    }
    if (expected) return `no ${expected.name}`;
  } catch (thrown) {
    const { name, message } = thrown as Error;
    if (name !== expected?.name || !message.startsWith(expected.message ?? '')) return `unexpected ${name}: ${message}`;
    if (!decoder.deliversAll) return undefined;
  }
  return length === output.length ? undefined : `${length} bytes of ${output.length}`;
}

export default async function runVectors(host: Host): Promise<Report> {
  const decoders = decodersOf(host);
  const report: Report = { apis: Object.keys(decoders), passed: 0, failures: [] };
  const files = new Map<string, Uint8Array>();
  const read = async (file: string): Promise<Uint8Array> => {
    if (!files.has(file)) files.set(file, await host.read(file));
    return files.get(file) as Uint8Array;
  };

  for (const testCase of await readPlan<Case[]>(host)) {
    const { id, format, input, trailingData } = testCase;
    const dictionary = testCase.dictionary === undefined ? undefined : await read(testCase.dictionary);
    const job = { format, input, bytes: await read(input), options: { trailingData, dictionary } };
    for (const [name, decoder] of Object.entries(decoders)) {
      if (decoder.accepts?.(testCase) === false) continue;
      if (testCase.isLarge && name !== 'one call' && name !== 'lite') continue;
      const { output, error } = decoder.isJava ? testCase.ofJava : testCase;
      const fault = await judge(
        decoder,
        job,
        await read(output),
        error && decoder.hasPlainErrors ? { name: 'Error' } : error,
      );
      if (fault) report.failures.push(`${id} (${trailingData}), ${name}: ${fault}`);
      else report.passed++;
    }
  }
  return report;
}
