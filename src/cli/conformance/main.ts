import { judge } from './judge.js';
import { type Entry, VectorSet } from './manifest.js';
import { FORMATS, type Options, parseOptions, USAGE } from './options.js';
import { formatReport, type Report, type Result } from './report.js';
import { runCommand } from './run-command.js';

interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
}

export interface Terminal {
  stdout: Output;
  stderr: Output;
}

const ERASE_LINE = '\r\x1b[K';

async function runVector(vectors: VectorSet, entry: Entry, options: Options): Promise<Result> {
  const { id, file, tests, rfc } = entry;
  const run = await runCommand(options.command, vectors.read(file), options.timeoutSeconds);
  const status = typeof run.status === 'number' ? run.status : null;
  return { id, file, tests, rfc, ...judge(vectors, entry, options.profile, run), status, message: run.message };
}

/** Runs `options.jobs` vectors at a time, and returns the results in the order of the entries. */
async function runVectors(vectors: VectorSet, entries: Entry[], options: Options, progress: Output): Promise<Result[]> {
  const results: Result[] = [];
  const queue = entries.entries();
  let done = 0;
  let failed = 0;
  const work = async (): Promise<void> => {
    for (const [index, entry] of queue) {
      results[index] = await runVector(vectors, entry, options);
      done++;
      if (!results[index].passed) failed++;
      if (progress.isTTY) progress.write(`${ERASE_LINE}${done}/${entries.length} run, ${failed} failed`);
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(options.jobs, entries.length) }, work));
  } finally {
    if (progress.isTTY) progress.write(ERASE_LINE);
  }
  return results;
}

async function check(options: Options, folder: string, progress: Output): Promise<Report> {
  const { profile, format, only, command } = options;
  const vectors = new VectorSet(folder);
  const chosen = vectors.manifest.vectors.filter(
    (entry) => entry.format === FORMATS[format] && entry.id.includes(only),
  );
  const entries = chosen.filter(({ dictionary }) => !dictionary);
  if (entries.length === 0)
    throw new Error(`no ${format} vector that can be run has ${JSON.stringify(only)} in its id`);

  const results = await runVectors(vectors, entries, options, progress);
  const passed = results.filter((result) => result.passed).length;
  const skipped = chosen.filter(({ dictionary }) => dictionary).map(({ id }) => id);
  return { profile, format, command, folder, passed, failed: results.length - passed, skipped, results };
}

/** The whole of `jinflate-conformance`. Resolves to its exit status. */
export async function main(args: string[], vectorFolder: string, { stdout, stderr }: Terminal): Promise<number> {
  try {
    const options = parseOptions(args);
    if (options === 'help') {
      stdout.write(USAGE);
      return 0;
    }
    const report = await check(options, vectorFolder, stderr);
    stdout.write(options.json ? `${JSON.stringify(report, null, 2)}\n` : formatReport(report));
    return report.failed > 0 ? 1 : 0;
  } catch (error) {
    stderr.write(`jinflate-conformance: ${(error as Error).message}\n`);
    return 2;
  }
}
