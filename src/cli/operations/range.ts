// `--range`.
import { IOException } from '../../io/exceptions.js';
import { SeekableGzip } from '../../seek/seekable-gzip.js';
import { type ByteString, quoteForShell } from '../byte-string.js';
import type { Writer } from '../descriptors.js';
import { findIndex, type IndexFile } from '../files/indexes.js';
import type { Job } from '../job.js';
import { Failure, outputLimitFailure } from '../problems.js';
import { END_MARKER, NO_END_MARKER } from './bgzf.js';
import { startDecompression, warnOfTrailingData } from './decompress.js';

export async function printRange(job: Job): Promise<void> {
  const { format } = job.options;
  const index = format === 'gzip' || format === 'auto' ? findIndex(job.input) : undefined;
  await job.writeOutput((writer) => (index ? readByIndex(job, index, writer) : decodeFromStart(job, writer)));
}

async function readByIndex(job: Job, index: IndexFile, writer: Writer): Promise<void> {
  const { input, options, source } = job;
  const size = Number(input.stats.size);
  try {
    const file = await SeekableGzip.open({ size, read: (at, length) => source.readAt(at, length) }, index.bytes);
    if (file.size > options.maxOutputBytes) throw outputLimitFailure(input.name, options.maxOutputBytes);
    for await (const chunk of file.chunks(options.range.start, options.range.end)) {
      await writer.write(chunk);
      await job.onProgress();
    }
  } catch (error) {
    if (!(error instanceof IOException)) throw error;
    throw new Failure(`${index.path}: ${error.message}; rebuild it with: ${commandToIndex(input.name)}`);
  }
  if (index.isGzi && !END_MARKER.equals(source.readAt(Math.max(size - END_MARKER.length, 0), END_MARKER.length))) {
    await job.note(NO_END_MARKER);
  }
}

function commandToIndex(name: ByteString): ByteString {
  return `jinflate --index -f ${name.startsWith('-') ? '-- ' : ''}${quoteForShell(name)}`;
}

/** Goes on to the trailer of the member in which the range ends, so that the exit status vouches for the bytes. */
async function decodeFromStart(job: Job, writer: Writer): Promise<void> {
  const { start, end } = job.options.range;
  let position = 0;
  const write = (bytes: Uint8Array): ReturnType<Writer['write']> => {
    const part = bytes.subarray(Math.max(start - position, 0), Math.max(end - position, 0));
    position += bytes.length;
    return writer.write(part);
  };
  const decompression = await startDecompression(job);
  const summary = await decompression.copyTo({ write, flush: () => writer.flush() }, () =>
    position >= end ? 'stop' : undefined,
  );
  await warnOfTrailingData(job, summary);
}
