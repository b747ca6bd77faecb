import { Deflater, deflateRaw, gzip } from 'jinflate';
import { type Sample, slices } from '../corpus.js';
import { writing } from './contenders.js';

/** Uses every level, strategy and flush, a dictionary, and signed arrays: V8 gives up its best guesses in such a process. */
export function useCompressors(corpus: Sample[]): void {
  for (const data of slices(corpus, 140_000, corpus.length)) {
    for (const level of [0, 1, 2, 6, 9]) gzip(data, { level });
    for (const strategy of [1, 2]) deflateRaw(data, { strategy, dictionary: data.subarray(0, 1000) });
    const deflater = new Deflater();
    for (const flush of [Deflater.SYNC_FLUSH, Deflater.FULL_FLUSH]) {
      deflater.setInput(new Int8Array(data.subarray(0, 3000)));
      deflater.deflate(new Int8Array(5000), 0, 5000, flush);
    }
    writing(data, 2, 8192).check();
  }
}
