import { deepStrictEqual, match, ok, strictEqual } from 'node:assert';
import zlib from 'node:zlib';
import {
  ByteArrayInputStream,
  ByteArrayOutputStream,
  type InflaterInputStream,
  type InputStream,
  JarInputStream,
  Manifest,
  type ZipEntry,
  ZipFile,
  ZipInputStream,
} from 'jinflate';
import { CutSource, randomCutting, randomTail, streamOutcome } from '../../shared/decoding.js';
import { assertSameOutcome, describeError, type Outcome } from '../../shared/outcome.js';
import type { Random } from '../../shared/random.js';
import { withTrailingData } from '../../shared/samples.js';
import type { Target } from '../target.js';
import { modelManifest, modelZipFile, modelZipStream } from '../zip-oracles.js';
import { jarSample, manifestSample, zipSample } from '../../shared/zip-samples.js';

/** Keeps the tally short. */
export const verdictOf = (error = 'ok'): string =>
  error
    .replace(/(0x[\da-f]+|-?\b\d+)/g, 'n')
    .replace(/name: .*/s, 'name')
    .replace(/".*"/s, 'e');

function readInPieces(stream: InputStream, random: Random): Outcome {
  const open = (): InflaterInputStream => stream as InflaterInputStream;
  return { ...streamOutcome(open, randomCutting(random), () => 0), bytesRead: undefined };
}

function outcomeOf(read: () => Uint8Array): Outcome {
  try {
    return { output: read() };
  } catch (error) {
    return { output: new Uint8Array(0), error: describeError(error) };
  }
}

/** Each entry's name and content, and last any failure. */
function listStream(open: () => ZipInputStream, random: Random): string[] {
  const listing: string[] = [];
  try {
    const zip = open();
    for (let entry; (entry = zip.getNextEntry());) {
      const { output, error } = readInPieces(zip, random);
      listing.push(error ?? `${entry.getName()} ${output.length} ${zlib.crc32(output)}`);
      if (error) break;
    }
  } catch (error) {
    listing.push(describeError(error));
  }
  return listing;
}

const lastError = (listing: string[]): string | undefined => listing.at(-1)?.match(/^\w+(Exception|Error): .*/s)?.[0];

/** `ZipInputStream`, cut at random, against a model with node:zlib for the data. */
export const zipStreamTarget: Target = {
  name: 'zip-stream',
  sample: (random, scale) => zipSample(random, scale).data,

  check(input, random) {
    const source = new CutSource(input, randomCutting(random));
    const listing = listStream(() => new ZipInputStream(source, { tail: randomTail(random) }), random);
    deepStrictEqual(listing, modelZipStream(Buffer.from(input)));
    return verdictOf(lastError(listing));
  },
};

/** Reads an entry whole, and in pieces. Returns the error, if there is one. */
function checkEntry(
  zip: ZipFile,
  entry: ZipEntry,
  expected: Uint8Array | undefined,
  random: Random,
): string | undefined {
  const whole = outcomeOf(() => zip.getInputStream(entry).readAllBytes());
  match(whole.error ?? 'ok', expected ? /^ok$/ : /^(ZipException|EOFException)/);
  if (expected) assertSameOutcome('readAllBytes', whole, { output: expected });
  assertSameOutcome('read', readInPieces(zip.getInputStream(entry), random), whole);
  return whole.error;
}

/** `ZipFile` against a model of the central directory, with node:zlib for the data and the CRC. */
export const zipFileTarget: Target = {
  name: 'zip-file',
  sample: (random, scale) => withTrailingData(random, zipSample(random, scale).data),

  check(input, random) {
    const expected = modelZipFile(Buffer.from(input));
    const verifyCrc = random.oneIn(2);
    let zip!: ZipFile;
    let { error } = outcomeOf(() => ((zip = new ZipFile(input, { verifyCrc, tail: randomTail(random) })), input));
    if (verifyCrc && error?.includes('overlaps')) return 'overlap';
    match(error ?? 'ok', expected ? /^ok$/ : /^(ZipException|EOFException)/);
    if (!expected) return verdictOf(error);

    const entries = [...zip.entries()];
    deepStrictEqual(
      entries.map((entry) => [entry.getName(), entry.getSize(), entry.getCrc()]),
      expected.map(({ name, size, crc }) => [name, size, crc]),
    );
    expected.forEach(({ name, size, crc, data }, i) => {
      const isRefused = verifyCrc && data && (data.length !== size || zlib.crc32(data) !== crc);
      error = checkEntry(zip, entries[i], isRefused ? undefined : data, random) ?? error;
      strictEqual(zip.getEntry(name)?.getName(), name);
    });
    return verdictOf(error);
  },
};

/** `JarInputStream` must list what the model does, less the entries that it keeps to itself. */
export const jarTarget: Target = {
  name: 'jar',
  sample: (random, scale) => jarSample(random, scale, manifestSample(random, scale)).data,

  check(input, random) {
    const listing = listStream(() => new JarInputStream(new CutSource(input, randomCutting(random))), random);
    const expected = modelZipStream(Buffer.from(input));
    const isOrdinary = (line: string): boolean => !/^META-INF\//i.test(line);
    // If the constructor has met the end, `getNextEntry` looks for a header once more, as in Java. The model does not.
    if (!expected.some(isOrdinary)) return 'no entries';
    strictEqual(lastError(listing), lastError(expected));
    deepStrictEqual(listing.filter(isOrdinary), expected.filter(isOrdinary));
    return verdictOf(lastError(listing));
  },
};

/** `Manifest`, cut at random, against a model; and what it writes must read the same again. */
export const manifestTarget: Target = {
  name: 'manifest',
  sample: manifestSample,

  check(input, random) {
    const expected = modelManifest(Buffer.from(input));
    let manifest;
    try {
      manifest = new Manifest(new CutSource(input, randomCutting(random)));
    } catch (error) {
      match(describeError(error), /^IOException: .* \(line \d+\)$/s);
      strictEqual(expected, undefined, describeError(error));
      return verdictOf(describeError(error));
    }
    const sections = [[null, manifest.getMainAttributes()] as const, ...manifest.getEntries()];
    const actual = sections.map(([name, section]) => {
      return [name, new Map(section.entrySet().map(([key, value]) => [`${key}`.toLowerCase(), value]))] as const;
    });
    deepStrictEqual(new Map(actual), expected);

    const written = new ByteArrayOutputStream();
    manifest.getMainAttributes().putValue('Manifest-Version', '1.0');
    manifest.write(written);
    ok(new Manifest(new ByteArrayInputStream(written.toByteArray())).equals(manifest), 'write() changed it');
    return 'ok';
  },
};
