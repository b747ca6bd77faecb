import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { runInNewContext } from 'node:vm';
import zlib from 'node:zlib';
import { gunzip, inflate, inflateRaw } from 'jinflate/lite';
import { Random } from '../../tools/shared/random.js';
import { largeVectors, vectors } from '../../tools/shared/vectors.js';

const ROOT = path.join(__dirname, '../..');
const DECODERS = { gzip: gunzip, zlib: inflate, raw: inflateRaw };
const text = Buffer.from('To be, or not to be. '.repeat(500));
const gzipped = zlib.gzipSync(text);

function outcomeOf(decode) {
  try {
    return Buffer.from(decode());
  } catch (error) {
    return error.name;
  }
}

describe('jinflate/lite', () => {
  it('gives the bytes of every vector that has no dictionary, or a plain Error', () => {
    const chosen = [...vectors, ...largeVectors()].filter(({ dictionary }) => !dictionary);
    const wrong = chosen.filter(({ format, bytes, expected: { gzip: expected } }) => {
      const outcome = outcomeOf(() => DECODERS[format](bytes));
      return expected.error ? outcome !== 'Error' : !(Buffer.isBuffer(outcome) && outcome.equals(expected.output));
    });
    expect(chosen.length).toBeGreaterThan(1000);
    expect(wrong.map(({ id }) => id)).toEqual([]);
  });

  describe.each([
    ['gunzip', gunzip, zlib.gzipSync],
    ['inflate', inflate, zlib.deflateSync],
    ['inflateRaw', inflateRaw, zlib.deflateRawSync],
  ])('%s', (_, decode, compress) => {
    it.each([
      ['a match', text, {}],
      ['a literal', text, { strategy: zlib.constants.Z_HUFFMAN_ONLY }],
      ['a stored block', new Random(1).bytes(1000), { level: 0 }],
    ])('allows exactly maxOutputBytes when the data ends in %s', (_, data, settings) => {
      const compressed = compress(data, settings);
      expect(data.equals(decode(compressed, { maxOutputBytes: data.length }))).toBe(true);
      expect(() => decode(compressed, { maxOutputBytes: data.length - 1 })).toThrow('output too long');
    });

    it('says that data is cut short, wherever it is cut', () => {
      const compressed = compress(text);
      for (let length = 0; length < compressed.length; length++) {
        expect(() => decode(compressed.subarray(0, length))).toThrow('unexpected end');
      }
    });

    it('returns an array that fills a buffer of its own, and that a later call leaves alone', () => {
      const first = decode(compress(text));
      decode(compress('other'));
      expect([first.constructor.name, first.buffer.byteLength, text.equals(first)]).toEqual([
        'Uint8Array',
        text.length,
        true,
      ]);
    });
  });

  it('counts the limit across members', () => {
    const twice = Buffer.concat([gzipped, gzipped]);
    expect(gunzip(twice, { maxOutputBytes: Infinity }).length).toBe(2 * text.length);
    expect(() => gunzip(twice, { maxOutputBytes: 2 * text.length - 1 })).toThrow('output too long');
  });

  it('takes an ArrayBuffer, a view into a larger one, and an array from another realm', () => {
    const inLarger = Buffer.concat([Buffer.of(1), gzipped, Buffer.of(0x1f)]).subarray(1, -1);
    const foreign = runInNewContext('Uint8Array').from(gzipped);
    for (const data of [new Uint8Array(gzipped).buffer, inLarger, foreign])
      expect(text.equals(gunzip(data))).toBe(true);
  });

  it('takes null for a default, and the index that map passes', () => {
    const results = [gunzip(gzipped, null), gunzip(gzipped, { maxOutputBytes: null }), ...[gzipped].map(gunzip)];
    expect(results.map((result) => text.equals(result))).toEqual([true, true, true]);
  });

  it.each([
    ['a string', 'text', undefined],
    ['a number', 100, undefined],
    ['a plain array', [...gzipped], undefined],
    ['nothing', undefined, undefined],
    ['an option of the core', gzipped, { trailingData: 'strict' }],
    ["readZip's option", gzipped, { filter: () => true }],
    ['a callback', gzipped, () => {}],
    ...[-1, 1.5, NaN, '100'].map((maxOutputBytes) => [`a limit of ${maxOutputBytes}`, gzipped, { maxOutputBytes }]),
  ])('refuses %s with a TypeError', (_, data, options) => {
    expect(outcomeOf(() => gunzip(data, options))).toBe('TypeError');
  });

  it("keeps none of the caller's data, believes no large size, and words a failed allocation itself", () => {
    const program = `
      const { gunzip } = require('jinflate/lite');
      const held = () => (gc(), gc(), process.memoryUsage().arrayBuffers);
      const messageOf = (data) => { try { gunzip(data); } catch (error) { return String(error); } };
      const file = require('node:zlib').gzipSync(Buffer.alloc(8e6), { level: 0 });
      const before = held();
      const growth = [file, file.subarray(0, -1)].map((data) => (messageOf(data), held() - before));

      const liar = require('node:zlib').gzipSync('small').fill(0x3f, 21);
      let allowed = 1000;
      globalThis.Uint8Array = new Proxy(Uint8Array, {
        construct: (target, args) => new target(...(args[0] > allowed ? [-1] : args)),
      });
      console.log(JSON.stringify([growth.map((bytes) => bytes < 1e6), messageOf(liar), messageOf(file)]));`;
    const printed = execFileSync(process.execPath, ['--expose-gc', '-e', program], { cwd: ROOT });
    expect(JSON.parse(printed.toString())).toEqual([[true, true], 'Error: invalid checksum', 'Error: out of memory']);
  });

  it('is a file that imports nothing, and a second that imports only the first', () => {
    const importsOf = (file) => readFileSync(path.join(ROOT, 'src/lite', file), 'utf8').match(/(?<= from ').*(?=';)/g);
    expect([importsOf('inflate.ts'), importsOf('read-zip.ts')]).toEqual([null, ['./inflate.js']]);
  });
});
