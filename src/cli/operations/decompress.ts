// Decompressing, and `-t`.
import type { WorkerPool } from '../../parallel/pool.js';
import { DISCARD } from '../descriptors.js';
import { restoredPath } from '../files/names.js';
import type { Target } from '../files/outputs.js';
import type { Job } from '../job.js';
import { Decompression, type DecompressionOptions, type Summary } from './decompression.js';
import { formatRatio } from './ratio.js';

const enum Workers {
  /** Unasked, they are used only where they repay a quarter of a second to warm up, and two thirds more CPU. */
  MinThreads = 3,
  MinSize = 64 << 20,
  /** With `-p`. */
  MinAskedSize = 1 << 20,
}

export async function decompress(job: Job): Promise<void> {
  const copiesPlainData = job.options.force && !job.writesFile;
  const decompression = await startDecompression(job, { copiesPlainData, pool: poolFor(job) });
  const target = targetOf(job, decompression);
  const summary = await job.writeOutput((writer) => decompression.copyTo(writer), target);
  await warnOfTrailingData(job, summary);
  await job.reportOutcome(formatRatio(summary), job.writesFile ? target.path : 'stdout');
}

export async function test(job: Job): Promise<void> {
  const decompression = await startDecompression(job, { copiesPlainData: job.options.force, pool: poolFor(job) });
  await warnOfTrailingData(job, await decompression.copyTo(DISCARD));
  await job.tell(' OK');
}

/** Workers need input ahead of the output, but what a pipe has given must not wait for what comes next. */
function poolFor({ input: { stats }, options, pool }: Job): WorkerPool | undefined {
  const isAsked = options.processes !== undefined;
  if (!stats.isFile() || pool.threads < (isAsked ? 1 : Workers.MinThreads)) return undefined;
  return stats.size >= (isAsked ? Workers.MinAskedSize : Workers.MinSize) ? pool : undefined;
}

/** Reads the input as far as its first header. */
export async function startDecompression(job: Job, settings?: Partial<DecompressionOptions>): Promise<Decompression> {
  const { source, options, onProgress } = job;
  const decompression = new Decompression(source, { ...options, onProgress, ...settings });
  await decompression.start();
  return decompression;
}

/** The output's name and metadata: the input's, or with `-N` what its header says. */
export function targetOf({ input: { outputName, stats }, options }: Job, { header }: Decompression): Target {
  const path = options.usesName && header ? restoredPath(outputName, header.name) : outputName;
  const mtimeNs = options.usesTime && header?.mtime ? BigInt(header.mtime) * 1_000_000_000n : stats.mtimeNs;
  return { path, metadata: { ...stats, mtimeNs } };
}

export async function warnOfTrailingData(job: Job, { trailing }: Summary): Promise<void> {
  if (!trailing || (trailing.kind === 'zeros' && job.options.verbosity !== 'verbose')) return;
  const what = trailing.kind === 'zeros' ? 'zero bytes' : 'garbage';
  await job.warn(`decompression OK, trailing ${what} ignored at offset ${trailing.offset}`);
}
