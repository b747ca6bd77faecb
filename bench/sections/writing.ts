import { Random } from '../../tools/shared/random.js';
import { type Sample, slices } from '../corpus.js';
import { runJava } from '../jdk.js';
import { geometricMean, timeEach, type Timing } from '../measure.js';
import { temporaryFile } from '../processes.js';
import { compared, COMPARISON, megabytesPerSecond, printTable } from '../report.js';
import { allCompressing, compressing, COMPRESSORS, LIBRARIES, WRITE_SIZE, writing } from '../compressors.js';

const MESSAGE_COUNT = 100;

function meanOf(timings: Timing[]): Timing {
  return { mean: geometricMean(timings.map(({ mean }) => mean)), best: geometricMean(timings.map(({ best }) => best)) };
}

async function streams(corpus: Sample[]): Promise<void> {
  const results: Record<'stream' | 'native' | 'apart' | 'inTurn', Timing>[] = [];
  for (const { data } of corpus) {
    const [apart, inTurn] = [writing(data, 2), writing(data, 2, WRITE_SIZE)];
    results.push(await timeEach({ stream: writing(data), native: compressing('node:zlib', 6, data), apart, inTurn }));
  }
  const timing = (name: keyof (typeof results)[0]): Timing => meanOf(results.map((result) => result[name]));
  const size = geometricMean(corpus.map(({ data }) => data.length));
  const speed = (seconds: number, count = 1): string => megabytesPerSecond(count * size, seconds).toFixed(0);
  const [stream, native, apart, inTurn] = [timing('stream'), timing('native'), timing('apart'), timing('inTurn')];
  const rows = [
    ['zlib.gzipSync', speed(stream.mean), speed(native.mean), ...compared(stream, native, 0.9)],
    [
      'Two in turn, against one after the other',
      speed(inTurn.mean, 2),
      speed(apart.mean, 2),
      ...compared(inTurn, apart, 0.8),
    ],
  ];
  const files = corpus.map(({ data }, i) => temporaryFile(`plain-${i}`, data));
  const lines = runJava('bench/java/JdkWrites.java', [`${WRITE_SIZE}`, ...files]);
  if (lines) {
    const best = geometricMean(lines.map(Number));
    rows.push([
      "The JDK's, by its best run",
      speed(stream.mean),
      speed(best),
      ...compared(stream, { mean: best, best }),
    ]);
  }
  printTable('GZIPOutputStream with 8 KiB writes', ['Against', 'MB/s', "The other's", ...COMPARISON], rows);
}

async function messages(corpus: Sample[]): Promise<void> {
  const rows = [];
  for (const size of [256, 1024, 4096]) {
    const timings = await timeEach(allCompressing(6, ...slices(corpus, size, MESSAGE_COUNT)));
    const micros = LIBRARIES.map((library) => ((1e6 * timings[library].mean) / MESSAGE_COUNT).toFixed(1));
    rows.push([
      `${size} B`,
      ...micros,
      ...compared(timings.jinflate, timings['node:zlib'], size === 1024 ? 1 : undefined),
    ]);
  }
  printTable('gzip of small messages: microseconds each', ['Size', ...LIBRARIES, ...COMPARISON], rows);
}

function randomData(): void {
  const rows = [100, 20_000, 1 << 20].map((size) => {
    const data = new Random(size).bytes(size);
    const growths = LIBRARIES.map((library) =>
      [1, 6, 9].map((level) => COMPRESSORS[library](data, level).length - size),
    );
    const isMet = growths[0].every((growth, i) => growth <= growths[1][i]);
    return [`${size} B`, ...growths.map((growth) => growth.join(', ')), `≤ node:zlib${isMet ? '' : ' MISSED'}`];
  });
  printTable('gzip of random data: bytes added at levels 1, 6 and 9', ['Size', ...LIBRARIES, 'Target'], rows);
}

/** Streams, small messages and data that does not compress. */
export async function writingShapes(corpus: Sample[]): Promise<void> {
  await streams(corpus);
  await messages(corpus);
  randomData();
}
