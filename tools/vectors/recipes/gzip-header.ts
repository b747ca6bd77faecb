// The header of a gzip member.
import { concat, prose, range, repeat } from '../../shared/builder/data.js';
import { plain } from '../../shared/builder/deflate.js';
import { gzip, type GzipFields, gzipHeader, gzipHeaderParts, subfield, zlib } from '../../shared/builder/framing.js';
import { cut, flip, type Stream } from '../../shared/builder/stream.js';
import { type Recipe, rfc, slug } from './recipe.js';

const file = rfc(1952, '2.2');
const fields = rfc(1952, '2.3.1');
const extraField = rfc(1952, '2.3.1.1');
// A decoder must check ID1, ID2, CM and the reserved flags. It need not look at the rest, the CRCs included.
const compliance = rfc(1952, '2.3.1.2');

const DATA = plain('hello, header\n');
const member = (header?: GzipFields): Stream => gzip(DATA, header);

/** In the order of their bits. */
const FLAGS: [string, GzipFields][] = [
  ['FTEXT', { flags: 1 }],
  ['FHCRC', { headerCrc: true }],
  ['FEXTRA', { extra: subfield('Ap', 'data') }],
  ['FNAME', { name: 'hello.txt' }],
  ['FCOMMENT', { comment: 'a comment' }],
];
const merge = (flags: typeof FLAGS): GzipFields => Object.assign({}, ...flags.map(([, header]) => header));
export const EVERY_FIELD = merge(FLAGS);

/** For each part of the fullest header, a size that leaves out the last byte of that part. */
export const HEADER_CUTS = gzipHeaderParts(EVERY_FIELD)
  .map(([part], index, parts) => ({
    part,
    size: concat(...parts.slice(0, index + 1).map(([, bytes]) => bytes)).length - 1,
  }))
  .slice(1);

const flagCombinations = range(0, 31).map((bits) => {
  const flags = FLAGS.filter((_, bit) => bits & (1 << bit));
  const names = flags.map(([name]) => name);
  return fields.accept(
    `header-flags-${slug(names.join(' ') || 'none')}`,
    `Header flags: ${names.join(', ') || 'none'}`,
    member(merge(flags)),
  );
});

const textFields = (['name', 'comment'] as const).flatMap((field) => [
  fields.accept(`header-${field}-empty`, `An empty ${field}`, member({ [field]: '' })),
  fields.accept(
    `header-${field}-latin1`,
    `A ${field} with the upper half of ISO 8859-1, which is not valid UTF-8`,
    member({ [field]: range(0xa0, 0xff), headerCrc: true }),
  ),
  fields.accept(
    `header-${field}-long`,
    `A ${field} of 66,000 bytes, under a header CRC`,
    member({ [field]: 'long '.repeat(13_200), headerCrc: true }),
  ),
]);

const HEADER_CRC_OFFSET = gzipHeader(EVERY_FIELD).length - 2;

/** A header in which no byte is zero and no two are alike, so that its CRC shows one that is left out or moved. */
const CROWDED: GzipFields = {
  flags: 1,
  mtime: 0xc6a59387,
  extraFlags: 2,
  os: 255,
  extra: subfield('Ap', prose(0x0181 - 4, 1)),
  headerCrc: true,
};

const headerCrcs = [
  fields.accept('header-crc-fixed-fields', 'A header CRC over fixed fields with no zero byte', member(CROWDED)),
  fields.accept(
    'header-crc-fixed-fields-inverted',
    'A header CRC over fixed fields, with the other bits of MTIME and XLEN set',
    member({ ...CROWDED, mtime: ~0xc6a59387, extraFlags: 4, os: 13, extra: subfield('Ap', prose(0xfe7e - 4, 1)) }),
  ),
  compliance.either(
    'header-crc-fixed-fields-all-ones',
    'A header CRC over fixed fields in which MTIME, XFL and OS have every bit set',
    member({ mtime: 0xffffffff, extraFlags: 0xff, os: 0xff, headerCrc: true }),
  ),
  // FTEXT is the one flag, and 4 and 2 the values of XFL, that can change and leave the header otherwise valid.
  ...[0x01, 0x80, 0x80, 0x80, 0x80, 0x06, 0xfc].map((mask, index) =>
    compliance.either(
      `header-crc-byte-${3 + index}-changed`,
      `Byte ${3 + index} of the header was changed after the header CRC was made`,
      flip(member(CROWDED), 3 + index, mask),
    ),
  ),
];

export const gzipHeaderRecipes: Recipe[] = [
  ...flagCombinations,
  ...textFields,
  fields.accept('header-comment-lines', 'A comment of several lines', member({ comment: 'one\ntwo\n' })),
  fields.accept('header-mtime-largest', 'MTIME is 2^32 - 1', member({ mtime: 0xffffffff })),
  fields.accept('header-os-fat', 'OS is 0', member({ os: 0 })),
  compliance.either('header-os-unassigned', 'OS has a value that the RFC does not list', member({ os: 200 })),
  compliance.either(
    'header-xfl-unassigned',
    'XFL has a value that the RFC does not list',
    member({ extraFlags: 0xff }),
  ),
  extraField.accept('header-extra-empty', 'An extra field of no bytes', member({ extra: '' })),
  extraField.accept(
    'header-extra-empty-then-fields',
    'An extra field of no bytes, then a name and a header CRC',
    member({ extra: '', name: 'hello.txt', headerCrc: true }),
  ),
  extraField.accept(
    'header-extra-subfields',
    'Three subfields, which hold nothing, zeros and the gzip magic',
    member({
      extra: concat(subfield('Aa', ''), subfield('Bb', repeat(0, 5)), subfield('Cc', gzipHeader())),
      name: 'x',
    }),
  ),
  ...[256, 65_535].map((size) =>
    extraField.accept(
      `header-extra-${size}`,
      `An extra field of ${size} bytes, under a header CRC`,
      member({ extra: subfield('Ap', prose(size - 4, 1)), headerCrc: true }),
    ),
  ),
  extraField.either(
    'header-extra-malformed',
    'A subfield is longer than the extra field',
    member({ extra: 'Ap\xff\x00x' }),
  ),
  compliance.reject('header-wrong-id1', 'ID1 is wrong', flip(member(), 0, 0x40)),
  compliance.reject('header-wrong-id2', 'ID2 is wrong', flip(member(), 1, 0x01)),
  ...[0, 7, 9, 0x88].map((method) =>
    compliance.reject(`header-method-${method}`, `CM is ${method}, not 8`, member({ method })),
  ),
  ...[5, 6, 7].map((bit) =>
    compliance.reject(`header-reserved-flag-${bit}`, `Reserved flag bit ${bit} is set`, member({ flags: 1 << bit })),
  ),
  compliance.either(
    'header-crc-low-byte',
    'The low byte of the header CRC is wrong',
    flip(member(EVERY_FIELD), HEADER_CRC_OFFSET, 0x01),
  ),
  compliance.either(
    'header-crc-high-byte',
    'The high byte of the header CRC is wrong',
    flip(member(EVERY_FIELD), HEADER_CRC_OFFSET + 1, 0x80),
  ),
  compliance.either(
    'header-crc-mtime-changed',
    'MTIME was changed after the header CRC was made',
    flip(member(EVERY_FIELD), 4, 0x01),
  ),
  ...headerCrcs,
  compliance.reject('not-gzip-text', 'Plain text', { ...member(), bytes: prose(60), meaningless: 'broken' }),
  compliance.reject('not-gzip-zlib', 'A zlib stream', { ...zlib(DATA), format: 'gzip' }),
  compliance.reject('not-gzip-leading-zero', 'A zero byte before a member', {
    ...member(),
    bytes: concat([0], member().bytes),
  }),
  file.either('empty-file', 'No bytes at all: a series of no members', { ...gzip(plain('')), bytes: concat() }),
  ...HEADER_CUTS.map(({ part, size }) =>
    fields.reject(
      `header-cut-at-${slug(part)}`,
      `The file ends before the last byte of the header's ${part}`,
      cut(member(EVERY_FIELD), size),
    ),
  ),
];
