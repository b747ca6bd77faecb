import { deepStrictEqual, match, ok } from 'node:assert';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { IOException, ZipFile, type ZipFileOptions, type ZipRules } from 'jinflate';
import { describeError } from '../../shared/outcome.js';
import { findProgram } from '../../shared/programs.js';
import type { Random } from '../../shared/random.js';
import { withTrailingData } from '../../shared/samples.js';
import { DIRECTORY_READERS, type Listing, STREAM_READERS } from '../../shared/zip-listings.js';
import { ENTRY_NAMES, zipSample } from '../../shared/zip-samples.js';
import { buildZip } from '../../shared/builder/zip.js';
import type { Target } from '../target.js';
import { verdictOf } from './zip.js';

const unzip = findProgram('unzip');

/**
 * The damage that unzip passes over and jinflate refuses. unzip takes an entry's method, CRC and sizes from its local
 * header, so it misses damage to the directory's, and it does not check sizes.
 */
const STRICTER =
  /is encrypted|compressed with|invalid entry|overlaps|local header|directory has|bad header size|end record does not fit|split|zip64 extra|Unexpected end/i;

/** The data of all entries, one after another, if unzip reads them without a warning. */
function readByUnzip(input: Uint8Array): Buffer | undefined {
  if (unzip === undefined)
    throw new Error('The target zip-unzip needs the program unzip: install it, or choose another');
  const folder = mkdtempSync(path.join(tmpdir(), 'jinflate-fuzz-'));
  try {
    writeFileSync(path.join(folder, 'input.zip'), input);
    const { error, status, stdout } = spawnSync(unzip, ['-p', '-P', '', 'input.zip'], {
      cwd: folder,
      maxBuffer: Infinity,
    });
    if (error) throw error;
    return status === 0 ? stdout : undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function readByPython(input: Uint8Array): Buffer {
  const program = `import io, sys, zipfile
archive = zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read()))
for entry in archive.infolist(): sys.stdout.buffer.write(archive.read(entry))`;
  return execFileSync('python3', ['-c', program], { input, maxBuffer: Infinity });
}

function dataOf({ entries }: Listing): Buffer {
  return Buffer.concat(entries.map(([, data]) => data));
}

function errorOf({ error }: Listing): string | undefined {
  ok(!error || error instanceof IOException, error);
  return error && describeError(error);
}

function sample(random: Random, scale: number): Uint8Array {
  return withTrailingData(random, zipSample(random, scale).data);
}

/** unzip refuses some of what the other samples hold, such as random extra fields and the rarer Huffman codes. */
function plainSample(random: Random, scale: number): Uint8Array {
  const entries = random.sample(ENTRY_NAMES, random.between(1, 3)).map((name) => ({
    name,
    plain: name.endsWith('/') ? '' : Buffer.alloc(random.size(4 * scale), random.bytes(random.size(scale))),
    method: random.pick([0, 8, 8]),
    descriptor: random.pick([undefined, 'signed'] as const),
    zip64: random.oneIn(4),
  }));
  return buildZip(entries, { comment: random.pick(['', 'comment']), zip64: random.oneIn(4) });
}

/** `rules: 'unzip'` against unzip itself. */
export const unzipTarget: Target = {
  name: 'zip-unzip',
  sample: plainSample,

  async check(input) {
    const expected = readByUnzip(input);
    const [byDirectory, inOrder] = [await DIRECTORY_READERS.ZipFile(input), await STREAM_READERS.ZipInputStream(input)];
    const error = errorOf(byDirectory);
    if (!expected) return `unzip refuses; ${verdictOf(error)}`;
    if (error) match(error, STRICTER);
    if (!errorOf(inOrder)) deepStrictEqual(dataOf(inOrder), expected);
    // Where a local header has been zeroed, unzip believes it and gives no data. Python goes by the directory.
    if (!error && !dataOf(byDirectory).equals(expected)) {
      deepStrictEqual(dataOf(byDirectory), readByPython(input));
      return 'unzip reads other data than the directory describes';
    }
    return `unzip reads; ${verdictOf(error)}`;
  },
};

/** The faults of a local header, which is all that `readZip` looks at of a folder. */
const LOCAL_FAULT = /LOC header|local header|overlaps|^EOFException$/;

/** What `readZip` must give, by way of `ZipFile`: all of the files, or else the first fault. */
function filesByZipFile(input: Uint8Array, rules: ZipRules): Listing {
  const files = new Map<string, Buffer>();
  try {
    const zip = new ZipFile(input, { rules, verifyCrc: true });
    for (const entry of zip.entries()) {
      const name = entry.getName();
      const isFile = !entry.isDirectory() || entry.getSize() > 0;
      try {
        const data = Buffer.from(zip.getInputStream(entry).readAllBytes());
        if (isFile && files.has(name)) throw new IOException('occurs twice');
        if (isFile) files.set(name, data);
      } catch (error) {
        if (isFile || LOCAL_FAULT.test(String(error))) throw error;
      }
    }
    return { entries: [...files] };
  } catch (error) {
    return { entries: [], error: error as Error };
  }
}

async function checkReadZip(input: Uint8Array, rules: ZipRules): Promise<void> {
  const [actual, expected] = [await DIRECTORY_READERS.readZip(input, { rules }), filesByZipFile(input, rules)];
  const [error, expectedError] = [errorOf(actual), errorOf(expected)];
  deepStrictEqual([actual.entries, Boolean(error)], [expected.entries, Boolean(expectedError)], error ?? expectedError);
  // It notices a second name before that entry's data, and stops at the claimed size under the JDK's rules too.
  const isOwnError = /occurs twice/.test(error ?? '') || (rules === 'jdk' && /got more bytes/.test(error ?? ''));
  if (error && !isOwnError) deepStrictEqual(error.slice(0, expectedError?.length), expectedError);
}

/** Each asynchronous reader against its synchronous twin, and `readZip` against `ZipFile`. */
export const zipAsyncTarget: Target = {
  name: 'zip-async',
  sample,

  async check(input, random) {
    const rules = random.pick(['jdk', 'unzip', 'unzip'] as const);
    const options: ZipFileOptions = {
      rules,
      verifyCrc: true,
      maxOutputBytes: random.oneIn(4) ? random.size(1000) : undefined,
    };
    const comparable = (listing: Listing): unknown => [listing.entries, errorOf(listing)];

    const inOrder = await STREAM_READERS.ZipInputStream(input, options);
    deepStrictEqual(
      comparable(await STREAM_READERS.AsyncZipInputStream(input, options, random.size(1000))),
      comparable(inOrder),
    );
    const byDirectory = await DIRECTORY_READERS.ZipFile(input, options);
    deepStrictEqual(comparable(await DIRECTORY_READERS.AsyncZipFile(input, options)), comparable(byDirectory));

    await checkReadZip(input, rules);
    return verdictOf(errorOf(random.oneIn(2) ? inOrder : byDirectory));
  },
};
