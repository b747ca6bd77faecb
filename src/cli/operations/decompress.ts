// Decompressing, and `-t`.
import { DISCARD } from '../descriptors.js';
import { restoredPath } from '../files/names.js';
import type { Target } from '../files/outputs.js';
import type { Job } from '../job.js';
import { Decompression, type DecompressionOptions, type Summary } from './decompression.js';
import { formatRatio } from './ratio.js';

export async function decompress(job: Job): Promise<void> {
  const decompression = await startDecompression(job, { copiesPlainData: job.options.force && !job.writesFile });
  const target = targetOf(job, decompression);
  const summary = await job.writeOutput((writer) => decompression.copyTo(writer), target);
  await warnOfTrailingData(job, summary);
  await job.reportOutcome(formatRatio(summary), job.writesFile ? target.path : 'stdout');
}

export async function test(job: Job): Promise<void> {
  const decompression = await startDecompression(job, { copiesPlainData: job.options.force });
  await warnOfTrailingData(job, await decompression.copyTo(DISCARD));
  await job.tell(' OK');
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
