// `-z`.
import { basename } from 'node:path';
import type { Format } from '../../format/names.js';
import { withCall } from '../../parallel/call.js';
import { workOf } from '../../parallel/dispatch.js';
import { PieceEncoder } from '../../parallel/compress/piece-encoder.js';
import { piecesOfChunks } from '../../parallel/compress/pieces.js';
import type { Writer } from '../descriptors.js';
import type { Job } from '../job.js';
import { outputLimitFailure } from '../problems.js';
import { formatRatio } from './ratio.js';

/** The header and trailer of each format, without a name. */
const FRAMING_SIZES: Record<Format, number> = { gzip: 18, deflate: 6, 'deflate-raw': 0 };
const MAX_MTIME = 0xffffffffn;
/** Less than this is done before workers would have started and warmed up. */
const MIN_WORK_FOR_WORKERS = 4 * 2 ** 20;

// RFC 1952 §2.3.1. The library's header tells neither the level nor the system, and gzip(1)'s tells both.
const XFL_OF_LEVEL: Record<number, number | undefined> = { 1: 4, 9: 2 };
const SYSTEM = process.platform === 'win32' ? 11 : 3;

export async function compress(job: Job): Promise<void> {
  const { input, options, source } = job;
  const format = options.format as Format;
  const header =
    format === 'gzip'
      ? {
          ...(await headerOf(job)),
          extraFlags: XFL_OF_LEVEL[typeof options.level === 'number' ? options.level : 9],
          system: SYSTEM,
        }
      : undefined;
  const encoder = new PieceEncoder(format, { level: options.level, header });
  const compressedSize = await job.writeOutput((writer) => copy(job, encoder, writer));

  const framingSize = FRAMING_SIZES[format] + (header?.name ? header.name.length + 1 : 0);
  const ratio = formatRatio({ compressedSize, framingSize, size: source.bytesRead });
  await (input.isStandardInput ? job.tell(ratio) : job.reportOutcome(ratio));
}

async function headerOf(job: Job): Promise<{ name: string | null; mtime: number }> {
  const { input, options } = job;
  const name = options.usesName && !input.isStandardInput ? basename(input.name) : null;
  if (!options.usesTime || !input.stats.isFile()) return { name, mtime: 0 };
  const seconds = input.stats.mtimeNs / 1_000_000_000n;
  if (seconds > 0n && seconds <= MAX_MTIME) return { name, mtime: Number(seconds) };
  await job.warn('its time is out of range for the gzip format, and is not stored');
  return { name, mtime: 0 };
}

/** Returns the number of bytes written. */
async function copy(job: Job, encoder: PieceEncoder, writer: Writer): Promise<number> {
  const { input, options, source, pool } = job;
  const size = input.stats.isFile() ? Number(input.stats.size) : 0;
  const isLarge = (): boolean => workOf(Math.max(size, source.bytesRead), encoder.tuning) >= MIN_WORK_FOR_WORKERS;
  let isOver = false;
  function* chunks(): Generator<Uint8Array> {
    // Reading runs ahead of writing. After a failure it must stop at once: the descriptor is about to be closed.
    for (let chunk; !isOver && (chunk = source.read()).length > 0;) yield chunk;
  }

  let written = 0;
  await withCall({ pool }, async (call) => {
    for await (const bytes of encoder.encode(piecesOfChunks(chunks()), call, isLarge)) {
      written += bytes.length;
      if (written > options.maxOutputBytes) throw outputLimitFailure(input.name, options.maxOutputBytes);
      await writer.write(bytes);
      await job.onProgress();
    }
  }).finally(() => (isOver = true));
  return written;
}
