import { Random } from '../../tools/shared/random.js';
import { sizeRatio, WEAK_SHAPES } from '../../tools/shared/weak-shapes.js';
import { compressing, COMPRESSORS } from '../compressors.js';
import type { Sample } from '../corpus.js';
import { assertSame, bestSeconds, geometricMean } from '../measure.js';
import { RELEASE, released } from '../released.js';
import { atLeast, atMost, printTable, times } from '../report.js';
import { gzip } from 'jinflate';
import zlib from 'node:zlib';

const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const SIZE = 400_000;

function shapes(): void {
  const rows = Object.entries(WEAK_SHAPES).map(([name, make]) => {
    const data = make(new Random(1), SIZE);
    const results = LEVELS.map((level) => {
      const sizes: number[] = [];
      const jobs = [COMPRESSORS.jinflate, COMPRESSORS['node:zlib']].map(
        (compress, i) => () => (sizes[i] = compress(data, level).length),
      );
      compressing('jinflate', level, data).check();
      // At its highest levels zlib can take a second.
      const [ours, native] = bestSeconds(level < 7 ? 4 : 1, ...jobs);
      return { size: sizeRatio(sizes[0], sizes[1], SIZE), time: ours / native };
    });
    const sizes = results.map(({ size }) => size);
    const slowest = Math.max(...results.map(({ time }) => time));
    return [name, ...sizes.map(times), ...atMost(Math.max(...sizes), 1.03, '×'), times(slowest)];
  });
  printTable(
    "Weak shapes: gzip's size, less 0.2% of the input, over node:zlib's, by level",
    ['Input', ...LEVELS.map(String), 'The most', 'Target', "The most time over zlib's"],
    rows,
  );
}

/** What the care for those shapes costs on ordinary data. */
function againstRelease(corpus: Sample[]): void {
  const compressors = [gzip, released().gzip];
  const rows = [1, 6, 9].map((level) => {
    const results = corpus.map(({ data }) => {
      const [ours, theirs] = compressors.map((compress) => compress(data, { level }));
      assertSame(zlib.gunzipSync(ours), data);
      const [seconds, before] = bestSeconds(9, ...compressors.map((compress) => () => compress(data, { level })));
      return { size: ours.length / theirs.length, speed: before / seconds };
    });
    const size = geometricMean(results.map(({ size }) => size));
    const speed = geometricMean(results.map(({ speed }) => speed));
    return [`${level}`, `${size.toFixed(4)}×`, `≤ 1×${size <= 1 ? '' : ' MISSED'}`, ...atLeast(speed, 0.9)];
  });
  printTable(`gzip on the corpus, against ${RELEASE}`, ['Level', 'Size', 'Target', 'Speed', 'Target'], rows);
}

export function weakShapes(corpus: Sample[]): void {
  againstRelease(corpus);
  shapes();
}
