// `--index`.
import { DEFAULT_SPACING, IndexingDecoder } from '../../seek/indexing-decoder.js';
import { printable } from '../byte-string.js';
import { DISCARD } from '../descriptors.js';
import type { Job } from '../job.js';
import { Failure } from '../problems.js';
import { isBgzfHeader, NO_END_MARKER } from './bgzf.js';
import { startDecompression, warnOfTrailingData } from './decompress.js';
import type { Member } from './decompression.js';

export async function makeIndex(job: Job): Promise<void> {
  const { input, source } = job;
  const indexer = new IndexingDecoder(DEFAULT_SPACING);
  const decompression = await startDecompression(job, { gzipDecoder: indexer });
  if (!decompression.header) throw new Failure(`${input.name}: only gzip data can be indexed`);

  let last!: Member;
  const { summary, index } = await job.writeOutput(async (writer) => {
    const summary = await decompression.copyTo(DISCARD, (member) => void (last = member));
    // The index records the whole file's length, so trailing garbage is read to its end.
    while (source.read().length > 0) await job.onProgress();
    const index = indexer.finish(source.bytesRead);
    await writer.write(index.toBytes());
    return { summary, index };
  });

  await warnOfTrailingData(job, summary);
  if (isBgzfHeader(last.header) && last.size > 0) await job.note(NO_END_MARKER);
  const count = index.positions.length;
  await job.tell(` ${count} point${count === 1 ? '' : 's'} -- created ${printable(input.outputName)}`);
}
