import zlib from 'node:zlib';
import { listAsJson, listAsText } from '../../../src/conformance/explain/index.js';
import { range } from '../../../tools/shared/builder/data.js';
import { deflate, LAST, plain } from '../../../tools/shared/builder/deflate.js';
import { gzip, subfield } from '../../../tools/shared/builder/framing.js';
import { followedBy } from '../../../tools/shared/builder/stream.js';
import { mutate } from '../../../tools/shared/mutate.js';
import { Random } from '../../../tools/shared/random.js';
import { vectors } from '../../../tools/shared/vectors.js';

const text = (input) => [...listAsText(input)].join('');
const json = (input) => JSON.parse([...listAsJson(input)].join(''));
const short = vectors.filter(({ bytes }) => bytes.length < 120);

describe('the listing', () => {
  it('shows each field with its position and its bits, up to the fault', () => {
    const stream = deflate().fixed(LAST).literals('a').match(3, 1).match(11, 5).end().build();
    expect(text(stream).split('\n')).toEqual([
      ' byte.bit   output  field               bits                     value',
      '      0.0           BFINAL              1                        1: the last block',
      '      0.1           BTYPE               10                       1: fixed codes',
      '      0.3        0  literal             10010001                 "a"',
      '      1.3        1  match               000000100000             length 3 (symbol 257), distance 1 (symbol 0)',
      '      2.7           match               00010010001000           length 11 (symbol 265), distance 5 (symbol 4)',
      'fatal: match at byte 2.7 (bit 23): the distance reaches back before the start of the output (RFC 1951 §3.2.3)',
      'Invalid raw data: 5 bytes read, 4 bytes of output',
      '',
    ]);
  });

  it('is one object in JSON', () => {
    const listing = json(gzip(plain('a'), { name: 'a.txt', mtime: 1e9 }));
    expect(listing).toMatchObject({ format: 'gzip', valid: true, verdict: 'accept', findings: [], used: 27 });
    expect(listing.fields).toContainEqual(expect.objectContaining({ name: 'file name', bit: 80, text: '"a.txt"' }));
    expect(listing.fields[4]).toMatchObject({ name: 'MTIME', text: '1000000000: 2001-09-09T01:46:40.000Z' });
  });

  it('accounts for every bit and every byte of output of a stream that it reads to the end', () => {
    const complete = short.filter(({ id, rfc }) => rfc.verdict !== 'reject' && !id.includes('cut'));
    expect(complete.length).toBeGreaterThan(100);
    for (const vector of complete) {
      let [bit, outputOffset] = [0, 0];
      for (const field of json(vector).fields) {
        if (field.bit !== bit || field.outputOffset !== outputOffset) throw new Error(`${vector.id}: gap at ${bit}`);
        bit += field.bitCount;
        outputOffset += field.outputSize;
      }
      expect([vector.id, bit, outputOffset]).toEqual([vector.id, 8 * vector.bytes.length, vector.content.size]);
    }
  });

  it('escapes every byte that a stream can show', () => {
    for (const start of [1, 64, 128, 192]) {
      const bytes = range(start, start + 63);
      const data = deflate().stored(bytes).fixed(LAST).literals(bytes).end().build();
      const member = gzip(data, { name: bytes, comment: bytes, extra: subfield('\x1b\x9b', bytes) });
      expect(text(followedBy(member, bytes))).toMatch(/^[ -~§\n]*$/);
    }
    expect(text(gzip(plain(''), { name: '\x1b[2J"\\\n\xe9' }))).toContain(String.raw`"\x1b[2J\"\\\n\xe9"`);
  });

  it('shows only the start of a long field', () => {
    expect(text(gzip(plain(''), { comment: 'c'.repeat(5000) }))).toContain(`"${'c'.repeat(64)}"... (5000 bytes)\n`);
  });

  it('takes any bytes, in any format', () => {
    const random = new Random(4);
    for (let round = 0; round < 600; round++) {
      const { bytes, format } = random.pick(short);
      const input = { format: random.oneIn(8) ? 'raw' : format, bytes: mutate(random, bytes) };
      expect(text(input)).toMatch(json(input).valid ? /\nValid .*\n$/ : /\n(fatal|error): [^]*\nInvalid .*\n$/);
    }
  });

  it.each([listAsText, listAsJson])('reads no further than the lines that are taken from %p', (list) => {
    const stream = zlib.deflateRawSync(Buffer.alloc(1 << 20));
    let farthest = 0;
    const bytes = new Proxy(stream, {
      get(target, key) {
        if (/^\d+$/.test(String(key))) farthest = Math.max(farthest, Number(key));
        return target[key];
      },
    });
    const lines = list({ format: 'raw', bytes });
    for (let taken = 0; taken < 100; taken++) lines.next();
    expect(farthest).toBeGreaterThan(0);
    expect(farthest).toBeLessThan(100);
  });
});
