import { deepStrictEqual, match, ok, strictEqual } from 'node:assert';
import * as core from 'jinflate';
import * as lite from 'jinflate/lite';
import type { Random } from '../../shared/random.js';
import { gzipSample, rawSample, withTrailingData, zlibSample } from '../../shared/samples.js';
import { zipSample } from '../../shared/zip-samples.js';
import type { Target } from '../target.js';

function attempt<T>(run: () => T): T | Error {
  try {
    return run();
  } catch (error) {
    return error as Error;
  }
}

/** The verdict on a refusal, which must be a plain `Error`. */
function refusal(error: Error): string {
  strictEqual(error.constructor, Error, `lite threw ${error}`);
  return error.message;
}

/** Now and then a limit: exactly enough, one byte less, or any. */
function randomLimit(random: Random, length: number): number | undefined {
  return random.oneIn(4) ? random.pick([length, Math.max(length - 1, 0), random.below(2 * length + 2)]) : undefined;
}

function streamTarget(name: string, call: 'gunzip' | 'inflate' | 'inflateRaw', sample: typeof gzipSample): Target {
  return {
    name,
    sample: (random, scale) => withTrailingData(random, sample(random, scale).data),

    check(input, random) {
      let expected = attempt(() => core[call](input));
      const maxOutputBytes = randomLimit(random, expected instanceof Error ? input.length : expected.length);
      if (maxOutputBytes !== undefined) expected = attempt(() => core[call](input, { maxOutputBytes }));
      const actual = attempt(() => lite[call](input, { maxOutputBytes }));
      if (actual instanceof Error) {
        ok(expected instanceof Error, `only lite refuses it: ${actual}`);
        return refusal(actual);
      }
      ok(!(expected instanceof Error), `only the core refuses it: ${expected}`);
      ok(Buffer.compare(actual, expected) === 0, 'the outputs differ');
      return 'ok';
    },
  };
}

/** What lite may refuse though the core reads it: Deflate64, a name in cp437, and rare layouts. */
const MAY_REFUSE = /^(unknown method|name is not UTF-8|invalid zip)$/;

/** lite's `readZip` gives the core's files or an error. */
const zipTarget: Target = {
  name: 'lite-zip',
  sample(random, scale) {
    const archive = zipSample(random, scale).data;
    return withTrailingData(
      random,
      random.oneIn(4) ? Buffer.concat([random.bytes(random.size(40)), archive]) : archive,
    );
  },

  check(input, random) {
    const parity = random.below(2);
    const filter = random.oneIn(4) ? (entry: lite.ZipEntry) => entry.getSize() % 2 === parity : undefined;
    const options = { filter, maxOutputBytes: randomLimit(random, input.length) };
    const expected = attempt(() => core.readZip(input, options));
    const actual = attempt(() => lite.readZip(input, options));
    if (actual instanceof Error) {
      if (expected instanceof Error) return refusal(actual);
      match(actual.message, MAY_REFUSE);
      return `${refusal(actual)}, but the core reads it`;
    }
    ok(!(expected instanceof Error), `only the core refuses it: ${expected}`);
    const listed = (files: Map<string, Uint8Array>): unknown =>
      [...files].map(([name, data]) => [name.replaceAll('\\', '/'), data]);
    deepStrictEqual(listed(actual), listed(expected));
    return 'ok';
  },
};

/** `jinflate/lite` against its namesakes in the core, which the other targets hold to outside oracles. */
export const liteTargets: Target[] = [
  streamTarget('lite-raw', 'inflateRaw', rawSample),
  streamTarget('lite-zlib', 'inflate', zlibSample),
  streamTarget('lite-gzip', 'gunzip', gzipSample),
  zipTarget,
];
