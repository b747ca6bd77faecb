import zlib from 'node:zlib';
import { findJava25 } from '../tools/shared/jdk.js';
import type { Sample } from './corpus.js';
import { geometricMean } from './measure.js';
import { run, temporaryFile } from './processes.js';
import { megabytesPerSecond } from './report.js';

/** The lines that a Java source file prints, or `undefined` if there is no JDK 25. */
export function runJava(source: string, args: string[]): string[] | undefined {
  let java;
  try {
    java = findJava25();
  } catch (error) {
    console.error(`The JDK is left out. ${(error as Error).message}`);
    return undefined;
  }
  return run(java, [source, ...args])
    .toString()
    .trim()
    .split('\n');
}

/** MB/s of the JDK's `GZIPInputStream` with its default buffer, or `undefined` if there is no JDK 25. */
export function jdkSpeed(corpus: Sample[], readSize: number): number | undefined {
  const files = corpus.map(({ data }, i) => temporaryFile(`jdk-${i}.gz`, zlib.gzipSync(data)));
  const lines = runJava('bench/java/JdkReads.java', [String(readSize), ...files]);
  if (!lines) return undefined;
  return geometricMean(
    corpus.map(({ data }, i) => {
      const [size, seconds] = lines[i].split(' ').map(Number);
      if (size !== data.length) throw new Error('The JDK gave a wrong length');
      return megabytesPerSecond(size, seconds);
    }),
  );
}
