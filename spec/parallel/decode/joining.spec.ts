import zlib from 'node:zlib';
import { decodePiece } from '../../../src/parallel/decode/decode-piece.js';
import { deflate, LAST } from '../../../tools/shared/builder/deflate.js';
import { balanced } from '../../../tools/shared/builder/codes.js';
import { assertIdenticalOutcome } from '../../../tools/shared/outcome.js';
import { Random } from '../../../tools/shared/random.js';
import {
  blockyData,
  callOutcome,
  inSmallBlocks,
  shuffledPool,
  tinyPlan,
  webStreamOutcome,
} from '../../../tools/shared/tiny-pieces.js';
import { FORMAT_OPTION, largeVectors, TRAILING_DATA_MODES, vectors } from '../../../tools/shared/vectors.js';
import { expectBytes } from '../../async/support.js';
import { noise } from '../../support/streams.js';
import { inPieces, PLAIN } from './support.js';

const FORMATS = ['gzip', 'deflate', 'deflate-raw'];
const GZ = inSmallBlocks('gzip', PLAIN);
const PARTS = Array.from({ length: 12 }, (_, i) => PLAIN.subarray(i * 2000, (i + 1) * 2000 + (i % 3) * 3000));
const MEMBERS = PARTS.map((part) => inSmallBlocks('gzip', part));

describe('decoding in pieces', () => {
  it.each([0, 1, 2, 3, 4, 5])('gives the data with %i threads, and guesses with two or more', async (threads) => {
    for (const format of FORMATS) {
      const tuning = { sharesMemory: threads !== 4 };
      const { output, error, used, rejected } = await inPieces(format, inSmallBlocks(format, PLAIN), {
        threads,
        tuning,
      });
      expect([error, used > 3, rejected]).toEqual([undefined, threads > 1, 0]);
      expectBytes(output, PLAIN);
    }
  });

  it('goes from markers back to bytes, once a window has none', async () => {
    const random = new Random(2);
    // Each part has bytes of its own, so no match leaves it.
    const parts = [0, 1, 2, 3, 4, 5].map((i) => blockyData(random, 130_000).map((byte) => byte - 16 * i));
    const plain = Buffer.concat(parts);
    const data = inSmallBlocks('gzip', plain, { memLevel: 4 });
    const { symbols, bytes } = decodePiece.run({
      format: 'gzip',
      input: data.subarray(5000),
      stop: 8e6,
      capacity: 1e6,
    });
    expect([symbols.length > 0, bytes.length > 500_000]).toEqual([true, true]);
    const { output, used } = await inPieces('gzip', data, { length: 25_000 });
    expect(used).toBeGreaterThan(0);
    expectBytes(output, plain);
  });

  it('resolves markers into a dictionary', async () => {
    const dictionary = PLAIN.subarray(0, 30_000);
    const plain = Buffer.concat([
      PLAIN.subarray(50_000),
      PLAIN.subarray(20_000, 30_000),
      PLAIN.subarray(40_000, 45_000),
    ]);
    for (const format of FORMATS.slice(1)) {
      const { output, used } = await inPieces(format, inSmallBlocks(format, plain, { dictionary }), { dictionary });
      expect(used).toBeGreaterThan(0);
      expectBytes(output, plain);
    }
  });

  it.each([
    ['many blocks', {}],
    ['one fixed block', { memLevel: 9, strategy: zlib.constants.Z_FIXED }],
  ])('joins members of %s', async (_, settings) => {
    const data = Buffer.concat(PARTS.map((part) => inSmallBlocks('gzip', part, settings)));
    const { output, used } = await inPieces('gzip', data, { length: 1500 });
    expect(used).toBeGreaterThan(1);
    expectBytes(output, Buffer.concat(PARTS));
    expectBytes((await inPieces('gzip', data, { concatenated: false, trailingData: 'gzip' })).output, PARTS[0]);
  });

  it("tells the format of a stream that is 'auto', and refuses text", async () => {
    const how = () => ({ pool: shuffledPool(new Random(1), 2), plan: tinyPlan(500) });
    for (const format of FORMATS) {
      const { pool, plan } = how();
      expectBytes(
        (await webStreamOutcome('auto', inSmallBlocks(format, PLAIN), {}, 999, { pool, plan })).output,
        PLAIN,
      );
      expect(plan.tally.used).toBeGreaterThan(0);
    }
    const { error } = await webStreamOutcome('auto', Buffer.from('{\n  "a": 1}'), { trailingData: 'gzip' }, 1, how());
    expect(error).toMatch('it looks like text');
  });

  it('gives each vector its result', async () => {
    const pool = shuffledPool(new Random(1), 3);
    let used = 0;
    for (const [i, { id, format, bytes, dictionary, expected }] of [...vectors, ...largeVectors()].entries()) {
      const trailingData = TRAILING_DATA_MODES[i % 3];
      const plan = tinyPlan(1 + (bytes.length >> 2));
      const args = [FORMAT_OPTION[format], bytes, { dictionary, trailingData }] as const;
      const outcome = await callOutcome(...args, { pool, plan });
      const { output, error } = expected[trailingData];
      assertIdenticalOutcome(id, outcome, error ? await callOutcome(...args) : { output });
      if (error && !outcome.error.startsWith(error.name)) throw new Error(`${id}: ${outcome.error}`);
      used += plan.tally.used;
    }
    expect(used).toBeGreaterThan(10);
  });
});

describe('data that misleads a guess', () => {
  it.each([
    ['blocks', GZ],
    ['members', Buffer.concat(PARTS.map((part) => zlib.gzipSync(part.subarray(0, 1000))))],
  ])('rejects the valid %s of a gzip file inside stored blocks', async (_, inner) => {
    const { output, used, rejected } = await inPieces('gzip', zlib.gzipSync(inner, { level: 0 }), { length: 400 });
    expect([used, rejected > 0]).toEqual([0, true]);
    expectBytes(output, inner);
  });

  it('rejects a guess inside a stored block, even where the piece before it has stopped at that very bit', async () => {
    const inner = Buffer.concat(Array(40).fill(zlib.gzipSync(PLAIN.subarray(0, 60))));
    const data = zlib.gzipSync(inner, { level: 0 });
    // With no overlap, a piece runs out of input just where the next guess starts.
    const { output, used, rejected } = await inPieces('gzip', data, {
      length: 200,
      threads: 5,
      tuning: { overlap: 0 },
    });
    expect([used, rejected > 0]).toEqual([0, true]);
    expectBytes(output, inner);
  });

  it.each([
    ['fixed blocks', inSmallBlocks('gzip', PLAIN, { strategy: zlib.constants.Z_FIXED }), PLAIN],
    ['stored blocks', zlib.gzipSync(noise(20_000), { memLevel: 1 }), noise(20_000)],
    ['one block', zlib.gzipSync(PLAIN, { memLevel: 9 }), PLAIN],
  ])('decodes only %s in order, and guesses less and less', async (_, data, plain) => {
    const { output, used, rejected } = await inPieces('gzip', data, { length: 50, threads: 2 });
    expect([used, rejected > 0, rejected < 10]).toEqual([0, true, true]);
    expectBytes(output, plain);
  });

  it("finds a match that reaches one byte before its member's start, in a piece that saw only markers", async () => {
    const codes = { literals: balanced([97, 98, 256, 257]), distances: balanced([18, 19]) };
    const member = (excess) => {
      const blocks = deflate({ dictionary: Buffer.from('a') });
      for (let i = 0; i < 40; i++) blocks.dynamic(codes).literals('abbaabababbbaabbabab').end();
      const { bytes } = blocks
        .dynamic(codes)
        .match(3, 800 + excess)
        .end()
        .dynamic(codes)
        .end()
        .fixed(LAST)
        .end()
        .build();
      const header = GZ.subarray(0, 10);
      return Buffer.concat([
        header,
        bytes,
        excess ? Buffer.alloc(8) : zlib.gzipSync(zlib.inflateRawSync(bytes)).subarray(-8),
      ]);
    };
    let rejected = 0;
    for (const length of [60, 80, 100]) {
      const good = await inPieces('gzip', Buffer.concat([MEMBERS[0], member(0)]), { length, threads: 5 });
      const bad = await inPieces('gzip', Buffer.concat([MEMBERS[0], member(1)]), { length, threads: 5 });
      expect([good.error, bad.output.length]).toEqual([undefined, PARTS[0].length + 800]);
      expect(bad.error).toMatch('invalid distance too far back');
      rejected += bad.rejected - good.rejected;
    }
    expect(rejected).toBeGreaterThan(0);
  });
});

describe('damaged data in pieces', () => {
  it.each(TRAILING_DATA_MODES)("judges zeros and junk between members as '%s' does", async (trailingData) => {
    const gaps = [
      Buffer.alloc(3),
      Buffer.alloc(2500),
      Buffer.from('junk'),
      Buffer.of(0x1f, 0x8b, 7),
      Buffer.of(0, 0x1f),
    ];
    for (const gap of gaps) {
      const data = Buffer.concat([...MEMBERS.slice(0, 4), gap, ...MEMBERS.slice(4, 7)]);
      const { output } = await inPieces('gzip', data, { trailingData, length: 300 });
      const goesOn = trailingData === 'gzip' && gap.every((byte) => byte === 0);
      expectBytes(output, Buffer.concat(PARTS.slice(0, goesOn ? 7 : 4)));
    }
  });

  it("checks each member's CRC and size, wherever in a piece it ends", async () => {
    for (let i = 0; i < 6; i++) {
      const members = MEMBERS.slice(0, 6).map((member) => Buffer.from(member));
      members[i][members[i].length - (i % 2 ? 8 : 4)] ^= 1;
      const { output, error } = await inPieces('gzip', Buffer.concat(members), { length: 700 });
      expect(error).toBe('ZipException: Corrupt GZIP trailer [Z_DATA_ERROR]');
      expectBytes(output, Buffer.concat(PARTS.slice(0, i + 1)));
    }
  });

  it("gives the namesake's error for a cut or a flipped bit on each side of a piece's edge", async () => {
    const data = inSmallBlocks('gzip', PLAIN.subarray(0, 9000));
    // The first piece starts after the header, and each ends at the next block, about 70 bytes on at most.
    for (let at = 405; at < 890; at += at % 400 < 15 ? 3 : at % 400 < 80 ? 13 : 321) {
      const flipped = Buffer.from(data);
      flipped[at] ^= 1 << (at % 8);
      expect((await inPieces('gzip', flipped, { length: 400 })).error).toBeDefined();
      const cut = await inPieces('gzip', data.subarray(0, at), { length: 400, allowTruncated: true });
      expectBytes(cut.output, zlib.gunzipSync(data.subarray(0, at), { finishFlush: zlib.constants.Z_SYNC_FLUSH }));
    }
  });

  it.each([0, 1, 30_000, PLAIN.length - 1, PLAIN.length])('stops at a limit of %i bytes', async (maxOutputBytes) => {
    const { output, error } = await inPieces('gzip', GZ, { maxOutputBytes });
    expect(error?.split(':')[0]).toBe(maxOutputBytes < PLAIN.length ? 'OutputLimitException' : undefined);
    expectBytes(output, PLAIN.subarray(0, maxOutputBytes));
  });

  it('cuts a piece short, inside a block, when it has its capacity', async () => {
    const plain = Buffer.concat(
      [0, 1, 2, 3].flatMap((i) => [PARTS[i], Buffer.alloc(40_000, 'abc'.slice(i)), noise(300)]),
    );
    const { output, used } = await inPieces('gzip', inSmallBlocks('gzip', plain), {
      length: 150,
      tuning: { capacity: 9000 },
    });
    expect(used).toBeGreaterThan(0);
    expectBytes(output, plain);
  });
});
