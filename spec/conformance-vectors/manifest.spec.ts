import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { largestTable } from '../../tools/shared/builder/largest-table.js';
import { builtRecipes } from '../../tools/vectors/recipes/index.js';
import { digestOf, outputFile } from '../../src/conformance/manifest.js';
import { largeVectors, VECTOR_FOLDER, vectors as smallVectors, vectorSet } from '../../tools/shared/vectors.js';

const { vectors: entries, repeatedOutputs } = vectorSet.manifest;
const vectors = [...smallVectors, ...largeVectors()];
const ids = (list) => list.map(({ id }) => id);

const outputs = entries
  .flatMap(({ content, alternative, jdk, gzip }) => [content, alternative, jdk, gzip?.status === 1 ? null : gzip])
  .filter(Boolean);
const namedFiles = new Set([
  ...entries.flatMap(({ file, dictionary }) => [file, dictionary ?? []].flat()),
  ...outputs.map((digest) => repeatedOutputs[digest.sha256] ?? outputFile(digest)),
]);

describe('the manifest', () => {
  it('has 300 or more vectors, each with an id of its own', () => {
    expect(entries.length).toBeGreaterThanOrEqual(300);
    expect(new Set(ids(entries)).size).toBe(entries.length);
  });

  it('names exactly the files in data/', () => {
    const present = readdirSync(path.join(VECTOR_FOLDER, 'data'), { recursive: true })
      .map((file) => `data/${file.replaceAll('\\', '/')}`)
      .filter((file) => statSync(path.join(VECTOR_FOLDER, file)).isFile());
    expect(present.sort()).toEqual([...namedFiles].sort());
  });

  it('has the right bytes in the file of each expected output', () => {
    const distinct = new Map(outputs.map(({ size, sha256 }) => [sha256, { size, sha256 }]));
    for (const digest of distinct.values()) expect(digestOf(vectorSet.readOutput(digest))).toEqual(digest);
  });

  it('packs into less than 500 KB with its files', () => {
    const files = ['manifest.json', ...[...namedFiles].sort()];
    const archive = Buffer.concat(files.flatMap((file) => [Buffer.from(file.padEnd(512, '\0')), vectorSet.read(file)]));
    expect(zlib.gzipSync(archive).length).toBeLessThan(500_000);
  });

  it('has an output of over 5 MB, and no file of over 300 KB in data/', () => {
    expect(Math.max(...outputs.map(({ size }) => size))).toBeGreaterThan(5e6);
    expect([...namedFiles].filter((file) => vectorSet.read(file).length > 300_000)).toEqual([]);
  });

  it.each([
    ['gzip/trailing-wrong-method', 'reject', 'RFC 1952 §2.3.1.2'],
    ['gzip/trailing-wrong-method-cut', 'reject', 'RFC 1952 §2.3.1.2'],
    ['gzip/header-os-unassigned', 'either', 'RFC 1952 §2.3.1.2'],
    ['gzip/header-xfl-unassigned', 'either', 'RFC 1952 §2.3.1.2'],
    ['raw/distance-count-31', 'either', 'RFC 1951 §3.2.7'],
    ['raw/cut-in-long-matches-3', 'reject', 'RFC 1951 §3.2.3'],
  ])('gives %s the verdict %s, by %s', (id, verdict, section) => {
    expect(entries.find((entry) => entry.id === id).rfc).toEqual({ verdict, section });
  });

  it("meets each of the JDK's error messages", () => {
    expect([...new Set(entries.map(({ jdk }) => jdk.error?.message).filter(Boolean))].sort()).toEqual([
      'Corrupt GZIP header',
      'Corrupt GZIP trailer',
      'Not in GZIP format',
      'Unexpected end of ZLIB input stream',
      'Unsupported compression method',
      'incorrect data check',
      'incorrect header check',
      'invalid bit length repeat',
      'invalid block type',
      'invalid code -- missing end-of-block',
      'invalid code lengths set',
      'invalid distance code',
      'invalid distance too far back',
      'invalid distances set',
      'invalid literal/length code',
      'invalid literal/lengths set',
      'invalid stored block lengths',
      'invalid window size',
      'too many length or distance symbols',
      'unknown compression method',
    ]);
  });

  it('gives each raw DEFLATE case the same recorded result inside a gzip member', () => {
    const byId = new Map(entries.map((entry) => [entry.id, entry]));
    const cases = entries.filter(({ format, trailing, dictionary }) => format === 'raw' && !trailing && !dictionary);
    const twins = cases.map(({ id }) => byId.get(id.replace('raw/', 'gzip/')));
    expect(cases.length).toBeGreaterThan(200);
    expect(twins.map((twin) => twin?.jdk)).toEqual(cases.map(({ jdk }) => jdk));
  });

  it('asks a decoder to accept only what node:zlib decodes to the same content', () => {
    const decode = { gzip: zlib.gunzipSync, zlib: zlib.inflateSync, raw: zlib.inflateRawSync };
    const wrong = vectors
      .filter(({ rfc }) => rfc.verdict === 'accept')
      .filter(
        ({ format, bytes, dictionary, content }) =>
          digestOf(decode[format](bytes, { dictionary })).sha256 !== content.sha256,
      );
    expect(ids(wrong)).toEqual([]);
  });
});

describe('the cuts', () => {
  it('that zeros would complete are whole streams to node:zlib once zeros follow', () => {
    const cuts = vectors.filter(({ id }) => /^raw\/cut-((after|in)-longest|tiny-empty)/.test(id));
    expect(cuts.length).toBeGreaterThan(15);
    for (const { bytes } of cuts) {
      expect(() => zlib.inflateRawSync(bytes)).toThrow('unexpected end of file');
      expect(() => zlib.inflateRawSync(Buffer.concat([bytes, Buffer.alloc(2)]))).not.toThrow();
    }
  });
});

describe('the recipes', () => {
  it('build the committed vectors byte for byte, with the same labels', () => {
    const committed = vectors.filter(({ id }) => !id.startsWith('gzip/written-'));
    expect(builtRecipes.map(({ name, stream }) => `${stream.format}/${name}`)).toEqual(ids(committed));
    const stale = committed.filter(({ bytes, tests, rfc }, index) => {
      const recipe = builtRecipes[index];
      return (
        !recipe.stream.bytes.equals(bytes) ||
        recipe.tests !== tests ||
        recipe.verdict !== rfc.verdict ||
        recipe.section !== rfc.section
      );
    });
    expect(ids(stale)).toEqual([]);
  });

  it('find the table sizes that zlib reserves for its worst cases', () => {
    expect(largestTable(286, 9).entries).toBe(852);
    expect(largestTable(30, 6).entries).toBe(592);
  });
});
