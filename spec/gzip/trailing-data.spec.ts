import { decompress, gunzip, GZIPInputStream } from 'jinflate';
import { drain, flipped, gzipMember, join, sourceOf, text } from '../support/streams.js';

const first = gzipMember('first');
const next = gzipMember('next', { name: 'name', headerCrc: true });
const NEXT_HEADER_SIZE = 17;

const END = undefined;
const CUT = 'EOFException: ';
const TRAILING = `ZipException: Trailing data at offset ${first.length}`;
const METHOD = 'ZipException: Unsupported compression method';
const HEADER_CRC = 'ZipException: Corrupt GZIP header';

/** What follows a member, and the outcome in lenient, gzip and strict mode. */
const TABLE = [
  ['nothing', '', END, END, END],
  ['a header cut to its first byte', next.subarray(0, 1), END, CUT, CUT],
  ['a header cut after the magic', next.subarray(0, 2), END, CUT, CUT],
  ['a header cut in its name', next.subarray(0, 12), END, CUT, CUT],
  ['a header short of one byte', next.subarray(0, NEXT_HEADER_SIZE - 1), END, CUT, CUT],
  ['a header with a wrong method', flipped(next, 2), END, METHOD, METHOD],
  ['a header with a wrong CRC', flipped(next, NEXT_HEADER_SIZE - 1), END, HEADER_CRC, HEADER_CRC],
  ['half of the magic', flipped(next, 1), END, END, TRAILING],
  ['one other byte', 'x', END, END, TRAILING],
  ['zeros', Buffer.alloc(600), END, END, TRAILING],
  ['zeros and then a cut header', join('\0\0', next.subarray(0, 12)), END, END, TRAILING],
  ['zeros and then a damaged header', join('\0\0', flipped(next, NEXT_HEADER_SIZE - 1)), END, END, TRAILING],
  [
    'a header with no body',
    next.subarray(0, NEXT_HEADER_SIZE),
    ...Array(3).fill('EOFException: Unexpected end of ZLIB input stream'),
  ],
];

function outcomeOf(action) {
  try {
    return { result: action(), error: undefined };
  } catch (error) {
    return { error: `${error.name}: ${error.message}` };
  }
}

describe.each(TABLE)('a gzip member followed by %s', (_, following, lenient, gzip, strict) => {
  const data = join(first, following);
  const modes = Object.entries({ lenient, gzip, strict });

  it('is delivered whole by GZIPInputStream, which then judges by its mode, lenient by default', () => {
    for (const [trailingData, error] of [...modes, [undefined, lenient]]) {
      for (const size of [1, 512]) {
        const stream = new GZIPInputStream(sourceOf(data), size, { trailingData });
        expect(drain(stream)).toEqual({ output: 'first', error });
        expect(drain(stream)).toEqual({ output: '', error });
        expect(stream.getBytesConsumed()).toBe(first.length);
      }
    }
  });

  it('is judged alike by nextMember()', () => {
    for (const [trailingData, error] of modes) {
      const stream = new GZIPInputStream(sourceOf(data), { trailingData, concatenated: false });
      expect(outcomeOf(() => stream.nextMember() && stream.read())).toEqual(error ? { error } : { result: false });
    }
  });

  it('is judged alike by gunzip, in gzip mode by default', () => {
    for (const [trailingData, error] of [...modes, [undefined, gzip]]) {
      const worded = error === CUT ? `${CUT}Unexpected end of file in the GZIP header` : error;
      expect(outcomeOf(() => text(gunzip(data, { trailingData })))).toEqual(
        error ? { error: worded } : { result: 'first' },
      );
    }
  });
});

describe("zeros after a member, with trailingData 'gzip',", () => {
  const zeros = Buffer.alloc(1500);
  const open = (data, options?) => new GZIPInputStream(sourceOf(data), { trailingData: 'gzip', ...options });

  it('are passed over if a member follows, whose offset is past them', () => {
    const data = join(first, zeros, next, '\0');
    expect(decompress(data)).toMatchObject({ data: new Uint8Array(join('firstnext')), bytesRead: data.length - 1 });
    const stream = open(data, { concatenated: false });
    expect([stream.nextMember(), stream.getHeader().offset, drain(stream).output]).toEqual([
      true,
      first.length + 1500,
      'next',
    ]);
    expect(text(gunzip(data, { trailingData: 'lenient' }))).toBe('first');
    expect(() => gunzip(data, { trailingData: 'strict' })).toThrow('Trailing data');
  });

  it.each([
    ['nothing', ''],
    ['text', 'text'],
    ['a cut header', next.subarray(0, 12)],
    ['a damaged header', flipped(next, NEXT_HEADER_SIZE - 1)],
  ])('are trailing data if %s follows', (_, following) => {
    const source = sourceOf(first, zeros, following);
    const stream = new GZIPInputStream(source, { trailingData: 'gzip' });
    expect(drain(stream)).toEqual({ output: 'first', error: undefined });
    expect(join(stream.remainingInput(), source.readAllBytes())).toEqual(join(zeros, following));
  });

  it('end the data quietly before a header with a reserved flag, which is no valid one', () => {
    expect(decompress(join(first, zeros, gzipMember('a', { reserved: 0x80 }))).bytesRead).toBe(first.length);
  });
});

it('a read after nextMember() has failed meets the same error', () => {
  const stream = new GZIPInputStream(sourceOf(first, '\x1f\x8b\x07'), { concatenated: false, trailingData: 'gzip' });
  expect(drain(stream)).toEqual({ output: 'first', error: undefined });
  expect(outcomeOf(() => stream.nextMember())).toEqual({ error: METHOD });
  expect(drain(stream)).toEqual({ output: '', error: METHOD });
});
