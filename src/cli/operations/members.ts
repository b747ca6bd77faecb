// `--members`.
import { type ByteString, decodeUtf8 } from '../byte-string.js';
import { DISCARD } from '../descriptors.js';
import type { Job } from '../job.js';
import { Failure } from '../problems.js';
import { startDecompression, warnOfTrailingData } from './decompress.js';
import type { Member } from './decompression.js';
import { formatCrc } from './list.js';

/** The lines of smaller members come fast enough to be gathered. */
const LARGE_MEMBER_SIZE = 1024 * 1024;

export async function members(job: Job): Promise<void> {
  const { input, stdout } = job;
  const decompression = await startDecompression(job);
  if (!decompression.header) throw new Failure(`${input.name}: only gzip data has members`);
  const sink = { ...DISCARD, flush: () => stdout.flush() };
  const summary = await decompression.copyTo(sink, async (member) => {
    await stdout.print(memberLine(input.name, member));
    if (member.size >= LARGE_MEMBER_SIZE) await stdout.flush();
  });
  await warnOfTrailingData(job, summary);
}

/** One line of JSON. It is all ASCII, so that no stored text can steer a terminal. */
function memberLine(file: ByteString, { header, compressedSize, size, crc }: Member): string {
  const { offset, name, fileName, comment, extra, mtime, os, flags } = header;
  const json = JSON.stringify({
    file: decodeUtf8(file),
    offset,
    compressedSize,
    size,
    crc: formatCrc(crc),
    header: { name, fileName, comment, extra: extra && Buffer.from(extra).toString('hex'), mtime, os, flags },
  });
  return `${json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}
