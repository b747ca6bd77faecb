import zlib from 'node:zlib';
import {
  ArrayIndexOutOfBoundsException,
  DataFormatException,
  IllegalArgumentException,
  IllegalStateException,
  inflate,
  Inflater,
  NullPointerException,
} from 'jinflate';
import { BitWriter } from '../../tools/shared/builder/bit-writer.js';
import {
  ARRAY_KINDS,
  BAD_RANGES,
  bytes,
  expectBytes,
  expectThrow,
  flipped,
  join,
  noise,
  NOT_BYTES,
  prose,
  rangeMessage,
  rawThenFault,
  text,
} from '../support/streams.js';

const { Z_SYNC_FLUSH, Z_FIXED } = zlib.constants;
const plain = prose(5000);
const compressed = zlib.deflateSync(plain);
const signedAdler = (data) => zlib.deflateSync(data).subarray(-4).readInt32BE();

function inflaterOn(input, ...args) {
  const inflater = new Inflater(...args);
  inflater.setInput(input);
  return inflater;
}

function take(inflater, room) {
  const output = Buffer.alloc(room);
  return output.subarray(0, inflater.inflate(output));
}

describe('Inflater', () => {
  it('starts with no input, no output and no verdict', () => {
    const inflater = new Inflater();
    expect(inflater.inflate(new Uint8Array(9))).toBe(0);
    expect([inflater.needsInput(), inflater.needsDictionary(), inflater.finished()]).toEqual([true, false, false]);
    expect([inflater.getRemaining(), inflater.getBytesRead(), inflater.getBytesWritten()]).toEqual([0, 0, 0]);
  });

  it('takes zlib data unless nowrap is true, with or without options', () => {
    for (const args of [[], [false], [undefined, { tail: 'preserve' }], [{ tail: 'preserve' }]]) {
      expectBytes(take(inflaterOn(compressed, ...args), 6000), plain);
    }
    expectBytes(take(inflaterOn(zlib.deflateRawSync(plain), true, {}), 6000), plain);
  });

  it.each([
    ['stored', { level: 0 }],
    ['fixed', { strategy: Z_FIXED }],
    ['dynamic', {}],
  ])('finishes in the call whose buffer a %s block fits exactly', (_, settings) => {
    const inflater = inflaterOn(zlib.deflateSync(plain, settings));
    expectBytes(take(inflater, plain.length), plain);
    expect(inflater.finished()).toBe(true);
  });

  it('leaves the bytes after the stream in getRemaining(), and then returns 0', () => {
    const inflater = inflaterOn(join(compressed, noise(20_000)));
    take(inflater, 30_000);
    expect(inflater.inflate(new Uint8Array(9))).toBe(0);
    expect([inflater.finished(), inflater.needsInput(), inflater.getRemaining()]).toEqual([true, false, 20_000]);
    expect([inflater.getBytesRead(), inflater.getTotalIn()]).toEqual([compressed.length, compressed.length]);
    expect([inflater.getBytesWritten(), inflater.getTotalOut()]).toEqual([plain.length, plain.length]);
  });

  it('can finish, ask for a dictionary or throw in a call that has no room', () => {
    const empty = inflaterOn(zlib.deflateSync(''));
    const wanting = inflaterOn(zlib.deflateSync('a', { dictionary: bytes('a') }));
    for (const inflater of [empty, wanting]) take(inflater, 0);
    expect([empty.finished(), wanting.needsDictionary()]).toEqual([true, true]);
    expectThrow(() => take(inflaterOn(rawThenFault(''), true), 0), DataFormatException, 'invalid block type');
  });

  it('goes on giving output after the input is used up', () => {
    // Fixed codes: 'a', then a match of 258 bytes at distance 1. The block goes on.
    const inflater = inflaterOn(Buffer.of(0x4b, 0x1c, 0x05), true);
    expect(take(inflater, 10).length).toBe(10);
    expect(inflater.needsInput()).toBe(true);
    expect(text(take(inflater, 1000))).toBe('a'.repeat(249));
  });

  it('gives all the data of a sync-flushed stream that has not ended', () => {
    const inflater = inflaterOn(zlib.deflateSync(plain, { finishFlush: Z_SYNC_FLUSH }));
    expectBytes(take(inflater, 6000), plain);
    expect([inflater.needsInput(), inflater.finished()]).toEqual([true, false]);
  });

  it.each([1, 7, 100])('lets the caller reuse an input array of %i bytes after needsInput()', (size) => {
    const inflater = new Inflater();
    const input = Buffer.alloc(size);
    const pieces = [];
    for (let supplied = 0; !inflater.finished();) {
      if (inflater.needsInput()) {
        const length = compressed.copy(input.fill(0xff), 0, supplied);
        inflater.setInput(input, 0, length);
        supplied += length;
      }
      pieces.push(take(inflater, 13));
    }
    expectBytes(join(...pieces), plain);
  });

  it('keeps the input array uncopied, and replaces unread input at setInput', () => {
    const inflater = inflaterOn(noise(50));
    const input = Buffer.alloc(compressed.length);
    inflater.setInput(input);
    input.set(compressed);
    expectBytes(take(inflater, 6000), plain);
  });

  it('does not take its history from an output array that the caller has overwritten', () => {
    const long = prose(400_000);
    const inflater = inflaterOn(zlib.deflateSync(long));
    const output = Buffer.alloc(70_000);
    const pieces = [];
    while (!inflater.finished()) pieces.push(Buffer.from(output.subarray(0, inflater.inflate(output.fill(0)))));
    expectBytes(join(...pieces), long);
  });

  it('decodes a full stored block of 65,535 bytes', () => {
    const data = noise(0xffff);
    const inflater = inflaterOn(join(Buffer.of(1, 0xff, 0xff, 0, 0), data), true);
    expectBytes(take(inflater, data.length), data);
    expect(inflater.finished()).toBe(true);
  });

  it.each([
    ['stored', Buffer.alloc(5 * 100_000, Buffer.of(0, 0, 0, 0xff, 0xff))],
    ['fixed', Buffer.alloc((5 * 100_000) / 4, Buffer.of(0x02, 0x08, 0x20, 0x80, 0x00))],
  ])('passes over 100,000 empty %s blocks in one call', (_, blocks) => {
    expect(text(take(inflaterOn(join(blocks, zlib.deflateRawSync('end')), true), 9))).toBe('end');
  });

  it('shares no state with others that are used in turn, or with a one-call function', () => {
    const plains = [prose(200_000, 2), prose(200_000, 3), prose(200_000, 4), noise(200_000)];
    const settings = [{}, { strategy: Z_FIXED }, { memLevel: 1 }, { level: 0 }];
    const inflaters = plains.map((data, i) => inflaterOn(zlib.deflateSync(data, settings[i])));
    const outputs = plains.map(() => []);
    for (let room = 1; !inflaters[0].finished(); room += 211) {
      inflaters.forEach((inflater, i) => outputs[i].push(take(inflater, room)));
      if (room % 3 === 0) inflate(compressed);
      if (room % 5 === 0) inflaterOn(compressed).end();
    }
    plains.forEach((data, i) => expectBytes(join(...outputs[i]), data));
  });

  it.each([false, true])('keeps all 32 KiB of history through a long stream (interrupted: %s)', (isInterrupted) => {
    // No zlib writes this: a stored block, then fixed codes for 2000 matches of 258 bytes at distance 32,768.
    const window = noise(32_768);
    const bits = new BitWriter();
    bits.number(0b011, 3);
    for (let i = 0; i < 2000; i++) {
      bits.code(0b11000101, 8);
      bits.code(29, 5);
      bits.number(0x1fff, 13);
    }
    bits.code(0, 7);
    const inflater = inflaterOn(join(Buffer.of(0, 0x00, 0x80, 0xff, 0x7f), window, bits.toBytes()), true);
    const pieces = [];
    while (!inflater.finished()) {
      pieces.push(take(inflater, 9999));
      if (isInterrupted) inflate(compressed);
    }
    expectBytes(join(...pieces), Buffer.alloc(window.length + 2000 * 258, window));
  });

  it('cannot reach the output of an earlier stream, its own or another’s', () => {
    const needsHistory = zlib.deflateRawSync(plain, { dictionary: plain });
    const used = inflaterOn(zlib.deflateRawSync(plain), true);
    take(used, 6000);
    used.reset();
    for (const inflater of [used, new Inflater(true)]) {
      inflater.setInput(needsHistory);
      expectThrow(() => take(inflater, 6000), DataFormatException, 'invalid distance too far back');
    }
  });

  it('reports the signed Adler-32 of the output so far, and 0 for raw data', () => {
    const inflater = inflaterOn(compressed);
    expect(inflater.getAdler()).toBe(1);
    const sums = Array.from({ length: 10 }, () => take(inflater, 500) && inflater.getAdler());
    expect(sums).toEqual(sums.map((_, i) => signedAdler(plain.subarray(0, 500 * (i + 1)))));
    expect(Math.min(...sums)).toBeLessThan(0);
    const raw = inflaterOn(zlib.deflateRawSync(plain), true);
    take(raw, 6000);
    expect(raw.getAdler()).toBe(0);
  });

  it('does not hold a stream to the smaller window that its header declares', () => {
    expectBytes(take(inflaterOn(join(Buffer.of(0x08, 0x1d), compressed.subarray(2))), 6000), plain);
  });

  it.each(ARRAY_KINDS)('takes %s as input, dictionary and output', (_, make) => {
    const [dictionary, data] = [noise(300), join(noise(300), plain, noise(2000, 2))];
    for (const level of [0, 6]) {
      const inflater = inflaterOn(make(zlib.deflateSync(data, { dictionary, level })));
      const output = make(Buffer.alloc(data.length + 2));
      inflater.inflate(output);
      inflater.setDictionary(make(dictionary));
      expect(inflater.inflate(output, 1, 5) + inflater.inflate(output, 6, data.length - 5)).toBe(data.length);
      expectBytes(output, join('\0', data, '\0'));
      expect(inflater.finished()).toBe(true);
    }
  });
});

describe('Inflater, on damaged data,', () => {
  it.each([
    ['incorrect header check', zlib.gzipSync('a')],
    ['unknown compression method', Buffer.of(0x77, 0x09)],
    ['invalid window size', Buffer.of(0x88, 0x1c)],
    ['incorrect data check', flipped(compressed, -1)],
  ])('throws "%s"', (message, input) => {
    expectThrow(() => take(inflaterOn(input), 6000), DataFormatException, message);
  });

  it('judges a zlib header only when both its bytes are there', () => {
    const inflater = inflaterOn(Buffer.of(0xff));
    expect(take(inflater, 1).length).toBe(0);
    inflater.setInput(Buffer.of(0xff));
    expectThrow(() => take(inflater, 1), DataFormatException, 'incorrect header check');
  });

  it('counts the bytes that the failing call produced', () => {
    const inflater = inflaterOn(join(compressed.subarray(0, 2), rawThenFault(plain)));
    const output = Buffer.alloc(6000);
    expectThrow(() => inflater.inflate(output), DataFormatException, 'invalid block type');
    expectBytes(output.subarray(0, inflater.getBytesWritten()), plain);
    expect(inflater.getAdler()).toBe(signedAdler(plain));
  });

  it('repeats the exception until reset(), which forgets it with the input and the counts', () => {
    const inflater = inflaterOn(join(flipped(compressed, -1), 'more'));
    for (const room of [6000, 6000, 0]) expect(() => take(inflater, room)).toThrow('incorrect data check');
    expect(inflater.finished()).toBe(false);
    inflater.reset();
    expect([inflater.getRemaining(), inflater.getBytesRead(), inflater.getBytesWritten()]).toEqual([0, 0, 0]);
    inflater.setInput(compressed);
    expectBytes(take(inflater, 6000), plain);
  });
});

describe('Inflater, with a dictionary,', () => {
  const dictionary = noise(40_000);
  const data = join(dictionary.subarray(8000, 8200), dictionary.subarray(-200));
  const wrapped = zlib.deflateSync(data, { dictionary });
  const raw = zlib.deflateRawSync(data, { dictionary });

  function waiting() {
    const inflater = inflaterOn(wrapped);
    expect(take(inflater, 500).length).toBe(0);
    return inflater;
  }

  it('stops after six bytes, and reports the id until it inflates again', () => {
    const inflater = waiting();
    expect([inflater.needsDictionary(), inflater.getBytesRead()]).toEqual([true, 6]);
    expect(inflater.getAdler()).toBe(signedAdler(dictionary));
    inflater.setDictionary(dictionary);
    expect([inflater.needsDictionary(), inflater.getAdler()]).toEqual([false, signedAdler(dictionary)]);
    expectBytes(take(inflater, 500), data);
    expect(inflater.getAdler()).toBe(signedAdler(data));
  });

  it('copies the range that it is given', () => {
    const inflater = waiting();
    const padded = join('ab', dictionary, 'c');
    inflater.setDictionary(padded, 2, dictionary.length);
    padded.fill(0);
    expectBytes(take(inflater, 500), data);
  });

  it('refuses one that is too early, wrong or too late, and is none the worse', () => {
    const inflater = inflaterOn(wrapped);
    const refuses = (array) => expectThrow(() => inflater.setDictionary(array), IllegalArgumentException, '');
    refuses(dictionary);
    take(inflater, 500);
    refuses(dictionary.subarray(-32_768));
    inflater.setDictionary(dictionary);
    const start = take(inflater, 1);
    refuses(dictionary);
    expectBytes(join(start, take(inflater, 500)), data);
  });

  it('appends a second one for raw data', () => {
    const inflater = inflaterOn(raw, true);
    inflater.setDictionary(dictionary, 0, 20_000);
    inflater.setDictionary(dictionary, 20_000, 20_000);
    expectBytes(take(inflater, 500), data);
  });

  it('takes one between the blocks of raw data', () => {
    const inflater = inflaterOn(zlib.deflateRawSync('first', { finishFlush: Z_SYNC_FLUSH }), true);
    expect(text(take(inflater, 500))).toBe('first');
    inflater.setDictionary(dictionary);
    inflater.setInput(raw);
    expectBytes(take(inflater, 500), data);
  });

  it('forgets it at reset()', () => {
    const inflater = new Inflater(true);
    inflater.setDictionary(dictionary);
    inflater.reset();
    inflater.setInput(raw);
    expectThrow(() => take(inflater, 500), DataFormatException, 'invalid distance too far back');
  });
});

describe.each(['setInput', 'setDictionary', 'inflate'])('Inflater.%s', (method) => {
  it('rejects a range outside the array, even once the inflater has ended', () => {
    const inflater = new Inflater(true);
    inflater.end();
    for (const [off, len] of BAD_RANGES) {
      const call = () => inflater[method](new Uint8Array(4), off, len);
      expectThrow(call, ArrayIndexOutOfBoundsException, rangeMessage(off, len));
    }
  });

  it('tells its overloads apart by undefined, and rejects half a range', () => {
    const inflater = inflaterOn(zlib.deflateRawSync('abcdef'), true);
    expect(inflater[method](new Uint8Array(4), undefined, undefined)).toBe(method === 'inflate' ? 4 : undefined);
    expectThrow(() => inflater[method](new Uint8Array(4), 1), ArrayIndexOutOfBoundsException);
  });

  it('rejects null, and says what to pass for what is not bytes', () => {
    expectThrow(() => new Inflater()[method](null), NullPointerException);
    for (const value of NOT_BYTES) {
      expectThrow(() => new Inflater()[method](value), TypeError);
      expect(() => new Inflater()[method](value)).toThrow(/pass a Uint8Array/);
    }
  });
});

describe.each(['end', 'close', Symbol.dispose])('Inflater, after %s,', (method) => {
  it('refuses to work or to report its counts', () => {
    const inflater = inflaterOn(compressed);
    inflater[method]();
    inflater[method]();
    const getters = ['getAdler', 'getTotalIn', 'getTotalOut', 'getBytesRead', 'getBytesWritten'];
    for (const name of ['inflate', 'setDictionary', 'reset', ...getters]) {
      expectThrow(() => inflater[name](new Uint8Array(1)), IllegalStateException, 'Inflater has been closed');
    }
  });

  it('has dropped its input, and still answers about its state', () => {
    const inflater = inflaterOn(join(compressed, 'more'));
    take(inflater, 6000);
    inflater[method]();
    expect([inflater.finished(), inflater.needsInput(), inflater.needsDictionary()]).toEqual([true, true, false]);
    inflater.setInput(new Uint8Array(3));
    inflater[method]();
    expect(inflater.getRemaining()).toBe(3);
  });
});
