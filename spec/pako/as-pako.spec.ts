// Makes the same seeded calls on jinflate/pako and on pako, and compares all but the compressed bytes.
import zlib from 'node:zlib';
import ours from 'jinflate/pako';
import pako1 from 'pako-1.0.11';
import pako2 from 'pako-2.2.0';
import { mutate } from '../../tools/shared/mutate.js';
import { Random } from '../../tools/shared/random.js';
import { DICTIONARY, gzipSample, plainData, rawSample, withTrailingData } from '../../tools/shared/samples.js';

const SEEDS = Number(process.env.PAKO_SEEDS ?? 200);
const { Z_NO_FLUSH, Z_PARTIAL_FLUSH, Z_SYNC_FLUSH, Z_FULL_FLUSH, Z_FINISH, Z_BLOCK, Z_DEFLATED } = pako2.constants;

/** Data with a match at a distance of 600, and its zlib stream. */
const twice = Buffer.alloc(1200, new Random(1).bytes(600));
const far = zlib.deflateSync(twice);

const shown = (value) => (ArrayBuffer.isView(value) ? `bytes ${Buffer.from(value).toString('hex')}` : value);
const randomText = (random) =>
  Array.from({ length: random.size(200) }, () => random.pick(['a', 'word ', 'é', '日本', '😀'])).join('');

/** pako 2 fails on some plain arrays. */
function inAnyForm(library, random, bytes) {
  return random.pick([
    bytes,
    new Uint8Array(bytes),
    new Uint8Array(bytes).buffer,
    library === pako2 ? bytes : [...bytes],
  ]);
}

/** Some of the options, each with one of its values. */
function someOf(random, choices) {
  const chosen = Object.entries(choices).filter(() => random.oneIn(3));
  return Object.fromEntries(chosen.map(([name, values]) => [name, random.pick(values)]));
}

/** We refuse such input at once, and pako only with the next byte. That has its own test, so no seed may stop there. */
function stopsAtWrongMethod(bytes) {
  return bytes.at(-3) === 0x1f && bytes.at(-2) === 0x8b && bytes.at(-1) !== Z_DEFLATED;
}

function cut(random, bytes) {
  const pieces = [];
  for (let start = 0, end; start < bytes.length; start = end) {
    end = start + random.size(2 * bytes.length);
    if (stopsAtWrongMethod(bytes.subarray(0, end))) end++;
    pieces.push(bytes.subarray(start, end));
  }
  return pieces;
}

/** pako throws strings where we throw errors. */
function outcomeOf(call) {
  try {
    return call();
  } catch (error) {
    return { thrown: error.message ?? error };
  }
}

/** `scenario` makes its calls on a library, and returns what it saw. */
function expectAlike(peer, scenario) {
  for (let seed = 0; seed < SEEDS; seed++) {
    const [actual, expected] = [ours, peer].map((library) => outcomeOf(() => scenario(library, new Random(seed))));
    expect({ seed, saw: actual }).toEqual({ seed, saw: expected });
  }
}

/** Records the calls of `onData` and `onEnd`, and leaves them their default work. */
function observed(stream, log, show = shown) {
  const { onData, onEnd } = stream;
  stream.onData = (chunk) => (log.push(show(chunk)), onData.call(stream, chunk));
  stream.onEnd = (status) => {
    // pako keeps back a full chunk if a fault comes right after it. We give that chunk, so it counts as given.
    const { avail_out, next_out, output } = stream.strm;
    if (status !== 0 && avail_out === 0 && next_out > 0) log.push(show(output));
    log.push({ status });
    onEnd.call(stream, status);
  };
  return stream;
}

const stateOf = ({ err, ended, result }) => ({ err, ended, hasResult: result !== undefined });

/** A valid stream, and options that will read it. */
function validStream(random) {
  const dictionary = random.oneIn(4) ? DICTIONARY : undefined;
  const withDictionary = dictionary ? { dictionary: random.pick([dictionary, `${dictionary}`]) } : {};
  return random.pick([
    () => [
      rawSample(random, 100, dictionary).data,
      dictionary || random.oneIn(2) ? { ...withDictionary, raw: true } : { windowBits: -15 },
    ],
    () => [
      zlib.deflateSync(plainData(random, 100), { dictionary, level: random.below(10) }),
      { ...withDictionary, ...someOf(random, { windowBits: [0, 15, 47] }) },
    ],
    () => [
      pako2.gzip(plainData(random, 100), { header: randomHeader(random) }),
      someOf(random, { windowBits: [16, 31, 32] }),
    ],
  ])();
}

/** Anything: several members, damage, other data after the end, and options that may not fit. */
function anyStream(random) {
  const [data, options] = random.oneIn(3) ? [gzipSample(random, 100).data, {}] : validStream(random);
  const followed = withTrailingData(random, Buffer.from(data));
  const misfits = random.oneIn(6) ? someOf(random, { windowBits: [7, 15, 31, 48], dictionary: ['wrong'] }) : {};
  const bytes = random.oneIn(2) ? mutate(random, followed) : followed;
  return [stopsAtWrongMethod(bytes) ? Buffer.concat([bytes, Buffer.of(0)]) : bytes, { ...options, ...misfits }];
}

function randomHeader(random) {
  const texts = ['', 'name.txt', 'café', '日本', 'cut\0short'];
  const times = [1_700_000_000, 2 ** 40 + 5, 12.5];
  return someOf(random, {
    text: [true],
    time: times,
    os: [3, 11],
    extra: [[0], [1, 2, 3]],
    name: texts,
    comment: texts,
    hcrc: [true],
  });
}

function deflateOptions(random) {
  const options = someOf(random, { level: [-1, 0, 1, 6, 9, '7'], strategy: [0, 1, 2, 3, 4], memLevel: [1, 9] });
  const dictionary = someOf(random, { dictionary: [DICTIONARY, `${DICTIONARY}`] });
  return Object.assign(
    options,
    random.pick([
      { ...dictionary, ...someOf(random, { windowBits: [8, 9, 12, 15] }) },
      { ...dictionary, ...random.pick([{ raw: true }, { raw: true, gzip: true }, { windowBits: -10 }]) },
      { ...random.pick([{ gzip: true }, { windowBits: 26 }]), ...someOf(random, { header: [randomHeader(random)] }) },
    ]),
  );
}

/** The header's bytes, and what node:zlib reads from the rest, with no larger a window than was asked for. */
function readBack(bytes, { raw, gzip, windowBits = 15, dictionary }, finishFlush = Z_FINISH) {
  const settings = { finishFlush, dictionary: dictionary && Buffer.from(dictionary), chunkSize: 64 };
  if (raw || windowBits < 0)
    return shown(zlib.inflateRawSync(bytes, { ...settings, windowBits: Math.abs(windowBits) }));
  if (!gzip && windowBits < 16)
    return [shown(bytes.subarray(0, dictionary ? 6 : 2)), shown(zlib.inflateSync(bytes, settings))];
  const reader = new pako2.Inflate();
  reader.push(bytes);
  return [reader.header, shown(zlib.gunzipSync(bytes, settings))];
}

function inflateInPieces(library, random, [data, options], modes) {
  const log = [];
  const stream = observed(new library.Inflate({ ...options, chunkSize: random.pick([64, 100, 16384]) }), log);
  const pieces = cut(random, data);
  pieces.forEach((piece, i) => {
    const mode = random.pick(i === pieces.length - 1 ? [true, Z_FINISH, false] : modes);
    log.push(stream.push(inAnyForm(library, random, piece), mode), stateOf(stream), stream.msg);
    if (!stream.err) log.push(stream.strm.avail_in);
  });
  // pako 1's extra field is a plain array, and in both a time after 2038 is negative.
  const { extra, time } = stream.header;
  return [
    log,
    shown(stream.result),
    stream.result && { ...stream.header, extra: extra && [...extra], time: time >>> 0 },
  ];
}

describe.each([
  ['pako 1', pako1],
  ['pako 2', pako2],
])('jinflate/pako and %s', (_, peer) => {
  it('have the same constants', () => {
    const constants = Object.entries(peer.constants ?? peer).filter(([name]) => name.startsWith('Z_'));
    expect(constants.length).toBeGreaterThan(26);
    expect(ours).toMatchObject(Object.fromEntries(constants));
    expect(ours.constants).toMatchObject(Object.fromEntries(constants));
  });

  it('decode valid data alike in one call', () => {
    expectAlike(peer, (library, random) => {
      const [data, options] = validStream(random);
      const call = options.raw ? 'inflateRaw' : random.pick(['inflate', 'ungzip']);
      return shown(library[call](inAnyForm(library, random, data), options));
    });
  });

  it('decode valid data alike in pieces, and leave the same input unused', () => {
    expectAlike(peer, (library, random) => {
      const [data, options] = validStream(random);
      return inflateInPieces(
        library,
        random,
        [Buffer.concat([data, Buffer.alloc(random.below(4))]), options],
        [false, undefined, Z_NO_FLUSH],
      );
    });
  });

  it('give the same text, wherever a chunk ends', () => {
    expectAlike(peer, (library, random) => {
      const data = zlib.deflateSync(randomText(random));
      const stream = new library.Inflate({ to: 'string', chunkSize: random.between(8, 100) });
      for (const piece of cut(random, data)) stream.push(piece);
      return [stream.result, library.inflate(data, { to: 'string' })];
    });
  });

  it('compress in one call to the same header and content', () => {
    expectAlike(peer, (library, random) => {
      const { raw, gzip, ...options } = deflateOptions(random);
      const data = random.oneIn(3) ? randomText(random) : inAnyForm(library, random, plainData(random, 500));
      const output = library[raw ? 'deflateRaw' : gzip ? 'gzip' : 'deflate'](data, { ...options });
      return readBack(output, { raw, gzip, ...options });
    });
  });

  it('compress in pieces to the same header and content, in full chunks', () => {
    expectAlike(peer, (library, random) => {
      const options = { ...deflateOptions(random), chunkSize: random.pick([64, 100, 16384]) };
      const [calls, log] = [[], []];
      const stream = observed(new library.Deflate({ ...options }), calls, (chunk) => chunk.length);
      for (const piece of cut(random, plainData(random, 500)))
        log.push(stream.push(inAnyForm(library, random, piece)), stateOf(stream));
      log.push(stream.push([], random.pick([true, Z_FINISH])), stateOf(stream), stream.push('late'), calls.pop());
      return [
        log,
        calls.slice(0, -1).every((length) => length === options.chunkSize),
        readBack(stream.result, options),
      ];
    });
  });

  it.each([
    { level: 10 },
    { strategy: 5 },
    { memLevel: 0 },
    { method: 7 },
    { windowBits: 47 },
    { raw: true, windowBits: 31 },
    { gzip: true, dictionary: 'a' },
  ])('refuse to compress with %p', (options) => {
    for (const library of [ours, peer]) expect(() => library.deflate('a', { ...options })).toThrow('stream error');
  });
});

describe('jinflate/pako and pako 2, where pako 1 differs', () => {
  it('decode any data alike in one call, and have the same message for each fault', () => {
    expectAlike(pako2, (library, random) => shown(library.inflate(...anyStream(random))));
  });

  it('decode any data alike in pieces, with any flush', () => {
    expectAlike(pako2, (library, random) =>
      inflateInPieces(library, random, anyStream(random), [false, false, Z_SYNC_FLUSH, Z_FULL_FLUSH]),
    );
  });

  it('give all the input so far at each flush', () => {
    expectAlike(pako2, (library, random) => {
      const options = deflateOptions(random);
      const stream = new library.Deflate({ ...options });
      return cut(random, plainData(random, 500)).map((piece) => {
        stream.push(piece, random.pick([Z_NO_FLUSH, Z_PARTIAL_FLUSH, Z_BLOCK]));
        const isWell = stream.push([], random.pick([Z_SYNC_FLUSH, Z_FULL_FLUSH]));
        const output = Buffer.concat(stream.chunks);
        return [isWell, stateOf(stream), shown(output.subarray(-4)), readBack(output, options, Z_SYNC_FLUSH)];
      });
    });
  });

  const gzip = pako2.gzip('hello', { header: { hcrc: true } });
  it.each([...gzip.keys()])('have the same message if byte %i of a gzip file is wrong', (offset) => {
    const damaged = gzip.map((byte, i) => (i === offset ? byte ^ 0x80 : byte));
    const [actual, expected] = [ours, pako2].map((library) =>
      outcomeOf(() => shown(library.ungzip(damaged, { windowBits: 31 }))),
    );
    expect(actual).toEqual(expected);
  });

  it.each([
    ['a byte order mark', zlib.deflateSync('\ufeffa\ufeff'), { to: 'string' }],
    ['bytes that are not UTF-8', zlib.deflateSync(Buffer.of(0x61, 0xff, 0x62, 0xc3)), { to: 'string' }],
    ['a window that is too large', zlib.deflateSync('a'), { windowBits: 9 }],
    ['a match past the window that the header declares', Buffer.concat([Buffer.of(0x18, 0x19), far.subarray(2)]), {}],
    ['a raw dictionary with the windowBits of gzip', gzip, { raw: true, windowBits: 31, dictionary: 'a' }],
    [
      'a dictionary without raw',
      zlib.deflateRawSync(twice, { dictionary: twice }),
      { windowBits: -15, dictionary: twice },
    ],
    ['zlib data after a gzip member', Buffer.concat([gzip, zlib.deflateSync('a'), gzip]), {}],
    ['an array with wide elements', Uint16Array.from(gzip), {}],
    ['no bytes', [], {}],
  ])('agree on %s', (_, data, options) => {
    const [actual, expected] = [ours, pako2].map((library) =>
      outcomeOf(() => shown(library.inflate(data, { ...options }))),
    );
    expect(actual).toEqual(expected);
  });
});

describe.each([
  ['pako 1', pako1],
  ['pako 2', pako2],
])('jinflate/pako, unlike %s,', (_, peer) => {
  /** For ours and then the peer: the message after one push, and how many bytes `onData` was given. */
  const pushToBoth = (data, options?) =>
    [ours, peer].map((library) => {
      const stream = new library.Inflate({ ...options });
      let length = 0;
      stream.onData = (chunk) => (length += chunk.length);
      stream.push(data);
      return [stream.msg, length];
    });

  it("refuses a gzip header's method without waiting for the next byte", () => {
    expect(pushToBoth(Buffer.of(0x1f, 0x8b, 7))).toEqual([
      ['unknown compression method', 0],
      ['', 0],
    ]);
  });

  it('gives a full chunk that a fault comes right after', () => {
    const damaged = Buffer.concat([far.subarray(0, -4), Buffer.alloc(4)]);
    expect(pushToBoth(damaged, { chunkSize: 600 })).toEqual([
      ['incorrect data check', 1200],
      ['incorrect data check', 600],
    ]);
  });

  it('reads a match that reaches past a small windowBits', () => {
    expect(pushToBoth(far.subarray(2, -4), { windowBits: -9, chunkSize: 600 })).toEqual([
      ['', 1200],
      ['invalid distance too far back', 600],
    ]);
  });
});
