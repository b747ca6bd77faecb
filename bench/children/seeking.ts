// Usage: node --expose-gc seeking FILE: prints the most that building an index holds, and the index's size.
// As a worker thread: counts the lines in one range of a file.
import { isMainThread, parentPort, workerData } from 'node:worker_threads';
import { buildGzipIndex, SeekableGzip } from 'jinflate';
import { fileSource } from 'jinflate/node';
import { liveBytes } from '../live-bytes.js';

export interface Share {
  file: string;
  index: Uint8Array;
  start: number;
  end: number;
}

async function measureMemory(file: string): Promise<void> {
  const source = await fileSource(file);
  const before = liveBytes();
  let most = 0;
  let nextLook = 0;
  const onProgress = (bytesRead: number): void => {
    if (bytesRead < nextLook) return;
    nextLook = Math.min(bytesRead + source.size / 10, source.size);
    most = Math.max(most, liveBytes() - before);
  };
  const index = await buildGzipIndex(source, { onProgress });
  await source.close();
  console.log(most, index.toBytes().length);
}

async function countLines({ file, index, start, end }: Share): Promise<void> {
  const gzip = await SeekableGzip.open(await fileSource(file), index);
  let count = 0;
  for await (const chunk of gzip.chunks(start, end)) {
    for (let at = -1; (at = chunk.indexOf(0x0a, at + 1)) !== -1;) count++;
  }
  await gzip.close();
  parentPort?.postMessage(count);
}

void (isMainThread ? measureMemory(process.argv[2]) : countLines(workerData as Share));
