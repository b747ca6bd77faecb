// Counts the lines of a gzip file that contain a text, as `zgrep -cF` does, with the file shared among worker threads.
//
//   npx tsx examples/count-lines.ts FILE.gz [TEXT] [WORKERS]
//
// It takes the index from FILE.gz.jzi, which `jinflate --index` writes, and builds one if there is none.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { buildGzipIndex, GzipIndex, SeekableGzip } from 'jinflate';
import { fileSource } from 'jinflate/node';

const NEWLINE = 0x0a;

/** All that a worker needs. It could as well be sent to another machine, with a URL for the path. */
interface Share {
  path: string;
  index: Uint8Array;
  start: number;
  end: number;
  text: string;
}

/**
 * A line belongs to the share that holds the newline before it. So each worker but the first skips what comes before
 * its first newline, and each reads past its end to finish its last line.
 */
async function countInShare({ path, index, start, end, text }: Share): Promise<number> {
  await using file = await SeekableGzip.open(await fileSource(path), index);
  const wanted = Buffer.from(text);
  let count = 0;
  let isOurs = start === 0;
  let position = start;
  /** The parts of a line that began in earlier chunks. */
  let unfinished: Buffer[] = [];
  for await (const bytes of file.chunks(start)) {
    const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    let from = 0;
    for (let newline; (newline = chunk.indexOf(NEWLINE, from)) !== -1; from = newline + 1) {
      const tail = chunk.subarray(from, newline);
      const line = unfinished.length > 0 ? Buffer.concat([...unfinished, tail]) : tail;
      if (isOurs && line.includes(wanted)) count++;
      if (position + newline >= end) return count;
      isOurs = true;
      unfinished = [];
    }
    if (isOurs && from < chunk.length) unfinished.push(chunk.subarray(from));
    position += chunk.length;
  }
  // The file's last line may lack its newline.
  return count + Number(unfinished.length > 0 && Buffer.concat(unfinished).includes(wanted));
}

async function indexOf(path: string): Promise<GzipIndex> {
  if (existsSync(`${path}.jzi`)) return GzipIndex.fromBytes(readFileSync(`${path}.jzi`));
  const source = await fileSource(path);
  return buildGzipIndex(source).finally(() => source.close());
}

async function countLines(path: string, text: string, workerCount: number): Promise<number> {
  const index = await indexOf(path);
  const { positions, size } = index;
  // A share that starts at a point decodes nothing before it.
  const evenly = Array.from(
    { length: workerCount },
    (_, i) => positions[Math.floor((i * positions.length) / workerCount)],
  );
  const starts = [...new Set(evenly)];
  const saved = index.toBytes();
  const counts = starts.map(async (start, i) => {
    const share: Share = { path, index: saved, start, end: starts[i + 1] ?? size, text };
    // The flags let the worker load this file, which is TypeScript.
    const worker = new Worker(__filename, { workerData: share, execArgv: ['--require', 'tsx/cjs'] });
    return (await once(worker, 'message'))[0] as number;
  });
  return (await Promise.all(counts)).reduce((sum, count) => sum + count);
}

const [path, text = '', workers = String(availableParallelism())] = process.argv.slice(2);
if (!isMainThread) {
  void countInShare(workerData as Share).then((count) => parentPort?.postMessage(count));
} else if (path && /^[1-9]\d{0,2}$/.test(workers)) {
  countLines(path, text, Number(workers)).then(console.log, (error: Error) => {
    console.error(`${path}: ${error.message}`);
    process.exit(1);
  });
} else {
  console.error('Usage: count-lines.ts FILE.gz [TEXT] [WORKERS]');
  process.exitCode = 2;
}
