import zlib from 'node:zlib';
import { decode, fieldThatMakes } from '../../../src/conformance/explain/index.js';
import { digestOf } from '../../../src/conformance/manifest.js';
import { prose } from '../../../tools/shared/builder/data.js';
import { deflate, LAST } from '../../../tools/shared/builder/deflate.js';
import { zlib as inZlib } from '../../../tools/shared/builder/framing.js';
import { mutate } from '../../../tools/shared/mutate.js';
import { randomDeflate } from '../../../tools/shared/random-deflate.js';
import { Random } from '../../../tools/shared/random.js';
import { vectors } from '../../../tools/shared/vectors.js';

const vector = (id) => vectors.find((vector) => vector.id === id);

describe("the kit's reader, on every vector", () => {
  const results = vectors.map((vector) => ({ ...vector, decoded: decode(vector) }));
  const failing = (check) => results.filter((result) => !check(result)).map(({ id }) => id);

  it("comes to the manifest's verdict", () => {
    expect(failing(({ rfc, decoded }) => decoded.verdict === rfc.verdict)).toEqual([]);
  });

  it('gives the content, unless the stream must be refused', () => {
    const isRight = ({ rfc, content, decoded }) =>
      rfc.verdict === 'reject' || digestOf(decoded.output).sha256 === content.sha256;
    expect(failing(isRight)).toEqual([]);
  });

  it('gives what the JDK does before a cut', () => {
    const isRight = ({ jdk, expected, decoded }) =>
      jdk.error?.class !== 'EOFException' || decoded.output.equals(expected.lenient.output);
    expect(failing(isRight)).toEqual([]);
  });

  it('finds where the stream ends', () => {
    const isRight = ({ bytes, trailing, decoded }) =>
      decoded.verdict === 'reject' || decoded.used === (trailing?.kind === 'other' ? trailing.offset : bytes.length);
    expect(failing(isRight)).toEqual([]);
  });

  it('warns of valid data exactly where the JDK refuses it, or bytes follow it', () => {
    const isRight = ({ jdk, trailing, decoded: { valid, findings } }) =>
      !valid || findings.some(({ severity }) => severity === 'warning') === Boolean(jdk.error || trailing);
    expect(failing(isRight)).toEqual([]);
  });

  it('calls no stream valid that loses data', () => {
    expect(failing(({ losesData, decoded }) => !(losesData && decoded.valid))).toEqual([]);
  });
});

describe('decode', () => {
  it.each([
    ['gzip/trailer-crc-byte-0', 'error', 'CRC32'],
    ['gzip/trailer-cut-to-5', 'error', 'ISIZE'],
    ['gzip/trailing-text', 'error', 'trailing data'],
    ['gzip/header-os-unassigned', 'note', 'OS'],
    ['zlib/window-exceeded', 'error', 'match'],
    ['zlib/dictionary-wrong', 'fatal', 'DICTID'],
    ['raw/distance-count-31', 'warning', 'HDIST'],
    ['raw/literal-count-287', 'error', 'HLIT'],
    ['raw/distance-code-incomplete', 'warning', 'distance code'],
    ['raw/stored-complement-low-bit', 'fatal', 'NLEN'],
    ['raw/cut-in-stored-data', 'fatal', 'stored data'],
  ])('has one finding on %s: %s, about %s', (id, severity, field) => {
    expect(decode(vector(id)).findings).toMatchObject([{ severity, field }]);
  });

  it('reports a rule once, at the first place that breaks it', () => {
    const raw = deflate().fixed(LAST).noise(300).match(3, 300).match(3, 300).end().build();
    const first = fieldThatMakes(inZlib(raw), 300);
    expect(decode(inZlib(raw, { windowBits: 8 })).findings).toMatchObject([{ bit: first.bit }]);
  });

  it('stops soon after maxOutput', () => {
    const { output } = decode({ format: 'raw', bytes: zlib.deflateRawSync(Buffer.alloc(1 << 20)), maxOutput: 1000 });
    expect(output.length).toBeGreaterThan(1000);
    expect(output.length).toBeLessThanOrEqual(1000 + 258);
  });

  it('agrees with node:zlib on random streams, whole and damaged', () => {
    const random = new Random(15);
    const outcomes = new Set();
    for (let round = 0; round < 400; round++) {
      const { data } = randomDeflate(random, 60);
      const bytes = round % 4 === 0 ? data : mutate(random, data);
      const { findings, output, verdict } = decode({ format: 'raw', bytes });
      outcomes.add(verdict);
      if (verdict === 'reject') expect(() => zlib.inflateRawSync(bytes)).toThrow();
      else if (findings.length === 0) expect(output.equals(zlib.inflateRawSync(bytes))).toBe(true);
    }
    expect(outcomes.size).toBe(3);
  });
});

describe('fieldThatMakes', () => {
  // The fixed block starts after 5 + 3 bytes, with 3 bits of header. Then come 8 bits of literal and 7 + 5 of match.
  const stream = deflate().stored('abc').fixed(LAST).literals('d').match(5, 2).literals('e').end().build();

  it.each([
    [2, { name: 'stored data', bit: 40, outputOffset: 0, outputSize: 3 }],
    [3, { name: 'literal', bit: 67, text: '"d"' }],
    [4, { name: 'match', bit: 75, bitCount: 12, text: 'length 5 (symbol 259), distance 2 (symbol 1)' }],
    [8, { name: 'match', outputOffset: 4, outputSize: 5 }],
    [9, { name: 'literal', bit: 87 }],
  ])('finds what makes byte %i', (offset, field) => {
    expect(fieldThatMakes(stream, offset)).toMatchObject(field);
  });

  it('finds nothing past the end', () => {
    expect(fieldThatMakes(stream, 10)).toBeUndefined();
  });

  it('counts through the members', () => {
    const first = zlib.gzipSync(prose(100));
    const bytes = Buffer.concat([first, zlib.gzipSync('x')]);
    expect(fieldThatMakes({ format: 'gzip', bytes }, 100)).toMatchObject({
      text: '"x"',
      bit: 8 * (first.length + 10) + 3,
    });
  });
});
