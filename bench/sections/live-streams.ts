import zlib from 'node:zlib';
import { Compressor } from 'jinflate';
import * as ours from 'jinflate/node';
import { assertSame } from '../measure.js';
import { HISTORY_SIZE, MESSAGE_SIZE, serverLog } from '../messages.js';
import { atLeast, printTable } from '../report.js';

const BATCHES = 5;
/** The messages of a batch, over all its streams. */
const BATCH_SIZE = 5000;
const SYNC_FLUSH = zlib.constants.Z_SYNC_FLUSH;

type Library = typeof zlib | typeof ours;

/** Streams that each take the same messages. */
interface Streams {
  count: number;
  /** Gives one message to each, and is done when all its output has come. */
  send(message: Uint8Array): unknown;
  /** What the first has given. */
  output: Uint8Array[];
}

function compressors(count: number): Streams {
  const output: Uint8Array[] = [];
  const streams = Array.from(
    { length: count },
    (_, i) => new Compressor('deflate-raw', (chunk) => i || output.push(chunk)),
  );
  const send = (message: Uint8Array): void => {
    for (const stream of streams) {
      stream.push(message);
      stream.flush();
    }
  };
  return { count, send, output };
}

function nodeStreams(library: Library, count: number, create: 'createDeflateRaw' | 'createInflateRaw'): Streams {
  const output: Uint8Array[] = [];
  const streams = Array.from({ length: count }, (_, i) => {
    const stream = library[create]() as zlib.DeflateRaw;
    return stream.on('data', (chunk: Buffer) => i || output.push(chunk));
  });
  const send = (message: Uint8Array): Promise<void> =>
    new Promise((resolve) => {
      let left = count;
      const done = (): unknown => --left || resolve();
      for (const stream of streams) {
        if (create === 'createInflateRaw') stream.write(message, done);
        else {
          stream.write(message);
          stream.flush(SYNC_FLUSH, done);
        }
      }
    });
  return { count, send, output };
}

/** Microseconds of CPU, on all threads, for each message in the best batch. The first message is the history. */
async function cost(
  { count, send, output }: Streams,
  messages: Uint8Array[],
  log: Buffer,
  decodes = false,
): Promise<number> {
  let sent = 0;
  let best = Infinity;
  await send(messages[sent++]);
  for (let batch = 0; batch < BATCHES; batch++) {
    const start = process.cpuUsage();
    for (let round = 0; round < BATCH_SIZE / count; round++) {
      const sending = send(messages[sent++]);
      if (sending) await sending;
    }
    const { user, system } = process.cpuUsage(start);
    best = Math.min(best, (user + system) / BATCH_SIZE);
  }
  const given = Buffer.concat(output);
  const plain = decodes ? given : zlib.inflateRawSync(given, { finishFlush: SYNC_FLUSH });
  assertSame(plain, log.subarray(0, HISTORY_SIZE + (sent - 1) * MESSAGE_SIZE));
  return best;
}

/** Many streams with 32 KiB of history, which take turns with sync-flushed messages. */
export async function liveStreams(): Promise<void> {
  const log = serverLog(HISTORY_SIZE + BATCHES * BATCH_SIZE * MESSAGE_SIZE);
  const messages = [log.subarray(0, HISTORY_SIZE)];
  for (let start = HISTORY_SIZE; start < log.length; start += MESSAGE_SIZE) {
    messages.push(log.subarray(start, start + MESSAGE_SIZE));
  }
  const rows: string[][] = [];
  const addRow = (work: string, micros: number, peerMicros: number, target: number): unknown =>
    rows.push([work, micros.toFixed(1), peerMicros.toFixed(1), ...atLeast(peerMicros / micros, target)]);

  const one = compressors(1);
  const alone = await cost(one, messages, log);
  addRow('Two Compressors, against one', await cost(compressors(2), messages, log), alone, 0.6);
  for (const create of ['createDeflateRaw', 'createInflateRaw'] as const) {
    const decodes = create === 'createInflateRaw';
    for (const count of [50, 1000]) {
      // A flushed message comes out as one chunk.
      const costWith = (library: Library): Promise<number> =>
        cost(nodeStreams(library, count, create), decodes ? one.output : messages, log, decodes);
      addRow(`${count} × ${create}, against node:zlib`, await costWith(ours), await costWith(zlib), 1);
    }
  }
  printTable(
    `Live streams: microseconds of CPU for each flushed message of ${MESSAGE_SIZE} B`,
    ['Work', 'Ours', "The other's", 'Ratio', 'Target'],
    rows,
  );
}
