// The first manifest that was committed, as someone may have kept it, read against today's files.
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import zlib from 'node:zlib';
import { digestOf, VectorSet } from '../../src/conformance/manifest.js';
import { VECTOR_FOLDER, vectorSet } from '../../tools/shared/vectors.js';

const text = zlib.gunzipSync(readFileSync(path.join(__dirname, 'manifest-version-1.json.gz'))).toString();
const folder = mkdtempSync(path.join(tmpdir(), 'jinflate-manifest-'));
symlinkSync(path.join(VECTOR_FOLDER, 'data'), path.join(folder, 'data'), 'junction');
afterAll(() => rmSync(folder, { recursive: true }));

function load(manifest) {
  writeFileSync(path.join(folder, 'manifest.json'), manifest);
  return new VectorSet(folder);
}

/** These were made longer before the first release. */
const wasReleased = ({ id }) => !/window-random-distances|adler-long/.test(id);

describe('a manifest of version 1', () => {
  it('loads, and its outputs can be read', () => {
    const old = load(text);
    const digests = old.manifest.vectors.filter(wasReleased).map(({ jdk: { size, sha256 } }) => ({ size, sha256 }));
    expect(digests.length).toBeGreaterThan(900);
    expect(digests.map((digest) => digestOf(old.readOutput(digest)))).toEqual(digests);
  });

  it('has only ids that still stand for the same content and the same recorded results', () => {
    const meaning = ({ id, format, file, dictionary, content, trailing, gzip, jdk, strict }) =>
      JSON.stringify({ id, format, file, dictionary, content, trailing, gzip, jdk, strict });
    const today = new Set(vectorSet.manifest.vectors.map(meaning));
    const old = load(text).manifest.vectors.filter(wasReleased);
    expect(old.filter((entry) => !today.has(meaning(entry))).map(({ id }) => id)).toEqual([]);
  });
});

it('refuses a manifest of a later version', () => {
  expect(() => load(text.replace('"version":1', '"version":2'))).toThrow('the manifest has version 2');
});
