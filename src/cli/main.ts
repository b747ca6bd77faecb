import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { WorkerPool } from '../parallel/pool.js';
import type { ByteString } from './byte-string.js';
import { DescriptorWriter } from './descriptors.js';
import { CommitBatch } from './files/commit-batch.js';
import { type Input, inputsAt, standardInput } from './files/inputs.js';
import { helpText } from './flags.js';
import type { Host } from './host.js';
import { Job, type Operation, type Context } from './job.js';
import { compress } from './operations/compress.js';
import { decompress, test } from './operations/decompress.js';
import { list, Listing } from './operations/list.js';
import { makeIndex } from './operations/make-index.js';
import { members } from './operations/members.js';
import { printRange } from './operations/range.js';
import type { Options } from './options.js';
import { parseOptions } from './parse-options.js';
import { codeOf, UsageError } from './problems.js';
import { type ExitStatus, Reporter } from './reporter.js';
import { stopCatchingSignals } from '../node/signals.js';

const OPERATIONS = { decompress, compress, test, members, index: makeIndex, range: printRange };
/** A socket, which is what Node and some shells give a child for a pipe, is reset if it is closed with data unread. */
const READER_GONE: (string | undefined)[] = ['EPIPE', 'ECONNRESET'];
/** One thread reads and writes for all, and could not keep more than this busy. */
const MAX_THREADS = 64;

/** Runs the command, and returns how its process should end. */
export async function run(args: readonly ByteString[], host: Host): Promise<ExitStatus | 'SIGPIPE'> {
  const reporter = new Reporter(host.stderr);
  const stdout = new DescriptorWriter(host.stdout, 'stdout');
  let pool: WorkerPool | undefined;
  try {
    const options = parseOptions(args);
    reporter.verbosity = options.verbosity;
    const cores = Math.min(options.processes ?? availableParallelism(), MAX_THREADS);
    pool = new WorkerPool({ threads: cores > 1 ? cores : 0 });
    await perform({ options, host, stdout, reporter, batch: new CommitBatch(), pool });
    await stdout.flush();
  } catch (problem) {
    if (READER_GONE.includes(codeOf(stdout.failure))) return 'SIGPIPE';
    if (problem instanceof UsageError) await reporter.error(`${problem.message}; try 'jinflate --help'`);
    else await reporter.report(problem);
  } finally {
    await pool?.close();
    await stopCatchingSignals();
  }
  return reporter.status;
}

async function perform(context: Context): Promise<void> {
  const { options, host, stdout } = context;
  switch (options.action) {
    case 'help':
      return stdout.print(helpText());
    case 'version':
      return stdout.print(`jinflate ${host.version}\n`);
    case 'license':
      return stdout.print(`jinflate ${host.version}\n${readFileSync(host.licensePath, 'utf8')}`);
    case 'list': {
      const listing = new Listing(options.verbosity);
      await forEachInput((job) => list(job, listing), context);
      return stdout.print(options.paths.length > 1 ? listing.totals() : '');
    }
    default:
      return forEachInput(OPERATIONS[options.action], context);
  }
}

/** A problem with one input is reported, and the next is taken. */
async function forEachInput(operation: Operation, context: Context): Promise<void> {
  const { options, host, stdout, reporter, batch } = context;
  async function take(input: Input): Promise<void> {
    try {
      await new Job(input, context).run(operation);
    } catch (problem) {
      // Every later file would meet the same fault of standard output.
      if (stdout.failure) throw problem;
      await batch.settle();
      await reporter.report(problem);
    }
  }

  for (const path of options.paths.length > 0 ? options.paths : ['-']) {
    if (path === '-') await batch.settle().then(stopCatchingSignals);
    if (!options.force) refuseTerminal(options, host, path === '-');
    for await (const input of path === '-' ? [standardInput(host.stdin)] : inputsAt(path, options, reporter, batch)) {
      await batch.run(() => take(input), input.stats.size);
    }
  }
  await batch.settle();
}

/** Nobody means to type binary data, or to read it. As in gzip, `-zc FILE` is taken at its word. */
function refuseTerminal({ action, toStdout }: Options, host: Host, readsStdin: boolean): void {
  const isTerminal = (fd: number): boolean => host.terminalColumns(fd) !== undefined;
  if (action === 'compress') {
    if (readsStdin && isTerminal(host.stdout))
      throw new UsageError('compressed data is not written to a terminal without -f');
  } else if (readsStdin && isTerminal(host.stdin)) {
    throw new UsageError('compressed data is not read from a terminal without -f');
  } else if (action === 'index' && (readsStdin || toStdout) && isTerminal(host.stdout)) {
    throw new UsageError('an index is not written to a terminal without -f');
  }
}
