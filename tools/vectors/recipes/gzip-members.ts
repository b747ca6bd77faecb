// The trailer of a gzip member, and what follows it.
import { WINDOW_SIZE } from '../../shared/builder/codes.js';
import { type Bytes, concat, littleEndian, prose, range, repeat } from '../../shared/builder/data.js';
import { deflate, LAST, plain } from '../../shared/builder/deflate.js';
import { gzip, gzipHeader, members, subfield } from '../../shared/builder/framing.js';
import { cut, cutTrailer, flip, followedBy, followedByStream, type Stream } from '../../shared/builder/stream.js';
import { EVERY_FIELD, HEADER_CUTS } from './gzip-header.js';
import { type Recipe, rfc, slug } from './recipe.js';

const file = rfc(1952, '2.2');
const extraField = rfc(1952, '2.3.1.1');
// A decoder need not examine the trailer, so a wrong or missing one is `either`.
const compliance = rfc(1952, '2.3.1.2');
const copies = rfc(1951, '3.2.3');

const FIRST = gzip(plain('first member\n'));
const SECOND_DATA = plain('second member\n');
const SECOND = gzip(SECOND_DATA);
const SECOND_WITH_FIELDS = gzip(SECOND_DATA, EVERY_FIELD);
const EMPTY = gzip(plain(''));
const LONGER = deflate().fixed(LAST).growTo(2000).end().build();

/** A member in which `was` has become `is` since its trailer was written. */
function changed(was: string, is: string): Stream {
  const [before, after] = [was, is].map((text) => gzip(deflate().stored(text, LAST).build()));
  return { ...after, bytes: concat(after.bytes.subarray(0, -8), before.bytes.subarray(-8)), losesData: true };
}

/** A member of a given size in bytes: 10 of header, 5 of block header and 8 of trailer, and the data. */
const memberOfSize = (size: number): Stream =>
  gzip(
    deflate()
      .stored(prose(size - 23, 3), LAST)
      .build(),
  );

/** A block of the BGZF format, whose extra field gives the size of the member less one. */
function bgzfBlock(raw: Stream): Stream {
  return gzip(raw, { extra: subfield('BC', littleEndian(raw.bytes.length + 25, 2)) });
}

const trailers = [
  ...range(0, 3).flatMap((byte) => [
    compliance.either(`trailer-crc-byte-${byte}`, `Byte ${byte} of CRC32 is wrong`, flip(FIRST, byte - 8, 0x80)),
    compliance.either(`trailer-size-byte-${byte}`, `Byte ${byte} of ISIZE is wrong`, flip(FIRST, byte - 4, 0x80)),
  ]),
  ...[0, 1999, 2001, 0xffffffff].map((size) =>
    compliance.either(`trailer-size-${size}`, `ISIZE is ${size} for 2000 bytes of data`, gzip(LONGER, { size })),
  ),
  compliance.either('trailer-crc-of-empty', 'CRC32 is not zero in a member without data', flip(EMPTY, -8, 1)),
  compliance.either(
    'trailer-data-changed',
    'One bit of stored data has changed; only CRC32 shows it',
    changed('pay 100', 'pay 900'),
  ),
  compliance.either(
    'trailer-data-swapped',
    'Two bytes of stored data have changed places; only CRC32 shows it',
    changed('pay 19', 'pay 91'),
  ),
  ...range(0, 7).map((kept) =>
    compliance.either(
      `trailer-cut-to-${kept}`,
      `The file ends after ${kept} of the trailer's 8 bytes`,
      cutTrailer(FIRST, 8 - kept),
    ),
  ),
  compliance.either(
    'trailer-crc-wrong-then-cut',
    'CRC32 is wrong, and ISIZE is missing',
    cutTrailer(flip(FIRST, -8, 1), 4),
  ),
];

const series = [
  file.accept('members-two', 'Two members', members(FIRST, SECOND)),
  file.accept('members-empty-first', 'An empty member, then data', members(EMPTY, SECOND)),
  file.accept('members-empty-between', 'An empty member between two others', members(FIRST, EMPTY, SECOND)),
  file.accept('members-empty-last', 'Data, then an empty member', members(FIRST, EMPTY)),
  file.accept('members-empty-many', '500 empty members, then data', members(...repeat(EMPTY, 500), SECOND)),
  file.accept(
    'members-with-fields',
    'Members with every header field, and one with none between them',
    members(SECOND_WITH_FIELDS, FIRST, SECOND_WITH_FIELDS),
  ),
  file.accept(
    'members-long-then-short',
    'The last ISIZE is far less than the whole output',
    members(gzip(LONGER), SECOND),
  ),
  file.accept(
    'members-short-then-long',
    'Copies in a later member reach back to its first byte',
    members(FIRST, gzip(deflate().fixed(LAST).noise(40).match(40, 40).growTo(600).end().build())),
  ),
  file.accept(
    'members-full-windows',
    'Three members that each fill the window and copy from its far end',
    members(
      ...range(1, 3).map((seed) =>
        gzip(
          deflate({ seed })
            .fixed(LAST)
            .growTo(WINDOW_SIZE + seed)
            .match(258, WINDOW_SIZE)
            .end()
            .build(),
        ),
      ),
    ),
  ),
  file.accept(
    'members-inside-stored',
    'A stored block holds a whole member, which is only data',
    gzip(deflate().stored(SECOND.bytes, LAST).build()),
  ),
  ...Object.entries({ empty: '', stored: 'stored' }).map(([name, data]) =>
    file.accept(
      `members-start-with-${name}-block`,
      `Four members, each a stored block of ${data.length} bytes and then a fixed one`,
      members(...range(1, 4).map((seed) => gzip(deflate({ seed }).stored(data).fixed(LAST).noise(9).end().build()))),
    ),
  ),
  ...[511, 512, 513, 516, 520, 8192, 65_536].map((size) =>
    file.accept(
      `members-joint-at-${size}`,
      `The second member starts at offset ${size}, at or near the edge of a common buffer`,
      members(memberOfSize(size), SECOND),
    ),
  ),
  extraField.accept(
    'bgzf',
    'BGZF: three blocks and the end-of-file block',
    members(...[LONGER, SECOND_DATA, LONGER, plain('')].map(bgzfBlock)),
  ),
  extraField.accept('bgzf-end-only', 'BGZF: only the end-of-file block', bgzfBlock(plain(''))),
  extraField.accept(
    'bgzf-joined',
    'BGZF: an end-of-file block in the middle',
    members(...[LONGER, plain(''), SECOND_DATA, plain('')].map(bgzfBlock)),
  ),
];

const damagedMembers = [
  compliance.either('second-crc-wrong', 'CRC32 of the second member is wrong', members(FIRST, flip(SECOND, -8, 1))),
  compliance.either(
    'second-size-is-total',
    'ISIZE of the second member counts both',
    members(FIRST, gzip(SECOND_DATA, { size: FIRST.content.length + SECOND.content.length })),
  ),
  compliance.either(
    'first-crc-wrong',
    'CRC32 of the first of two members is wrong',
    members(flip(FIRST, -8, 1), SECOND),
  ),
  compliance.either(
    'first-size-wrong',
    'ISIZE of the first of two members is wrong',
    members(flip(FIRST, -4, 1), SECOND),
  ),
  compliance.either(
    'second-trailer-cut',
    'The trailer of the second member is cut',
    members(FIRST, cutTrailer(SECOND, 3)),
  ),
  compliance.reject(
    'second-reserved-flag',
    'The second member has a reserved flag set',
    members(FIRST, gzip(SECOND_DATA, { flags: 0x80 })),
  ),
  file.reject(
    'second-cut-after-header',
    'The file ends after the header of the second member',
    members(FIRST, cut(SECOND, gzipHeader().length)),
  ),
  file.reject(
    'second-cut-in-data',
    'The file ends inside the data of the second member',
    members(FIRST, cut(SECOND, 16)),
  ),
  copies.reject(
    'second-block-type-3',
    'The second member has the reserved block type',
    members(FIRST, gzip(deflate().header(3, LAST).broken().build())),
  ),
  copies.reject(
    'second-copies-from-first',
    'The second member starts with a copy from the first',
    members(FIRST, gzip(deflate().fixed(LAST).match(3, 3).end().build())),
  ),
  copies.reject(
    'second-copies-from-first-deep',
    'A copy deep in the second member starts at the last byte of the first',
    members(gzip(LONGER), gzip(deflate().fixed(LAST).noise(100).match(8, 101).growTo(600).end().build())),
  ),
];

// RFC 1952 has no place for anything but members, and does not say what a decoder does with bytes that are not one.
const TRAILING: [name: string, what: string, bytes: Bytes][] = [
  ['zero', 'One zero byte', [0]],
  ['zeros', '1,024 zeros, as a tape block is padded', repeat(0, 1024)],
  ['newline', 'One line feed', '\n'],
  ['text', 'A line of text', 'this is not part of the gzip data\n'],
  ['zeros-then-text', 'Zeros and then text', concat(repeat(0, 20), 'text')],
  ['half-magic', 'ID1 and then a byte that is not ID2', [0x1f, 0x00, 0x08]],
  ['swapped-magic', 'ID2 and then ID1', [0x8b, 0x1f]],
];

const lostMember = (bytes: Bytes, kind: 'cut-header' | 'damaged-header'): Stream => ({
  ...followedBy(FIRST, bytes, kind),
  // One byte is too little to say that a member was there.
  losesData: bytes.length > 1,
});

const trailing = [
  ...TRAILING.map(([name, what, bytes]) =>
    file.either(`trailing-${name}`, `${what}, after a member`, followedBy(FIRST, bytes)),
  ),
  file.either('trailing-zero-then-member', 'A zero between two members', followedByStream(FIRST, [0], SECOND)),
  file.either('trailing-text-then-member', 'Text between two members', followedByStream(FIRST, 'text', SECOND)),
  file.either('trailing-after-two', 'Text after two members', followedBy(members(FIRST, SECOND), 'text')),
  file.either('trailing-after-empty', 'Text after an empty member', followedBy(EMPTY, 'text')),
  file.either('trailing-at-512', 'Text that starts at offset 512', followedBy(memberOfSize(512), 'text')),
  ...HEADER_CUTS.map(({ part, size }) =>
    file.either(
      `trailing-header-cut-at-${slug(part)}`,
      `A second header ends before the last byte of its ${part}`,
      lostMember(SECOND_WITH_FIELDS.bytes.subarray(0, size), 'cut-header'),
    ),
  ),
  compliance.reject(
    'trailing-wrong-method',
    'A second member whose CM is 7',
    lostMember(gzip(SECOND_DATA, { method: 7 }).bytes, 'damaged-header'),
  ),
  compliance.reject(
    'trailing-wrong-method-cut',
    'The magic and a wrong CM end the file',
    lostMember([0x1f, 0x8b, 7], 'damaged-header'),
  ),
  // A decoder that skips the header CRC reads this member, and one that checks it may stop before it.
  compliance.either(
    'trailing-wrong-header-crc',
    'A second member, without data, whose header CRC is wrong',
    followedBy(FIRST, flip(gzip(plain(''), { headerCrc: true }), 10, 1).bytes, 'damaged-header'),
  ),
];

export const gzipMemberRecipes: Recipe[] = [...trailers, ...series, ...damagedMembers, ...trailing];
