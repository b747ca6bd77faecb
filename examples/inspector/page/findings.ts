// What can be wrong with a file, in words that its owner can act on.
import { identify } from './content.js';
import { formatCount, formatNumber, hex, hexBytes } from './format.js';

export interface Finding {
  severity: 'error' | 'warning';
  title: string;
  detail: string;
  /** The part of the file to show with it starts here. */
  offset: number;
}

/** Where a member's parts lie, what its trailer says, and what its data came to. */
export interface TrailerCheck {
  start: number;
  trailerStart: number;
  stored: { crc: number; size: number | undefined };
  computed: { crc: number; size: number };
}

const CONTEXT_BEFORE = 32;
const RESTORE = 'Get another copy of the file if you can.';
const MAY_HOLD_MORE = 'If there is more compressed data further on, it is not shown.';

const at = (offset: number): string => `at offset ${formatNumber(offset)}`;
const between = (first: number, last: number): string =>
  `between offsets ${formatNumber(first)} and ${formatNumber(last)}`;

function error(title: string, detail: string, offset: number): Finding {
  return { severity: 'error', title, detail, offset: Math.max(offset, 0) };
}

function warning(title: string, detail: string, offset: number): Finding {
  return { severity: 'warning', title, detail, offset };
}

export function notGzip(start: Uint8Array): Finding {
  const [kind, advice] = identify(start);
  return error(`Not a gzip file: it is ${kind}`, advice, 0);
}

/** `start` is that of the member that the file ends in. */
export function cutShort(start: number, size: number): Finding {
  const detail =
    'The file ends inside a member, as after a download or a write that was broken off. ' +
    `Earlier damage can look like a cut, by hiding the member’s end: it would lie ${between(start, size - 1)}. ` +
    'A member’s checksum comes at its end, so this one’s data could not be checked.';
  return error(`Cut short ${at(size)}, or damaged before it`, detail, size - 2 * CONTEXT_BEFORE);
}

export function zeroFilled(offset: number, length: number): Finding {
  const detail = `The last ${formatCount(length, 'byte')} are all zero, as when a download or a crash leaves part of a file unwritten. The damage may well start there.`;
  return warning(`Only zeros from offset ${formatNumber(offset)}`, detail, offset);
}

export function badMagic(offset: number, magic: Uint8Array): Finding {
  const detail = `This looks like a member with a damaged header: it starts with ${hexBytes(magic)}, where a member has 1f 8b. ${RESTORE}`;
  return error(`Damaged header ${at(offset)}`, detail, offset);
}

export function badHeader(offset: number, message: string): Finding {
  return error(
    `Damaged header ${at(offset)}`,
    `A member starts here, but its header cannot be read (“${message}”). ${RESTORE}`,
    offset,
  );
}

export function badData(member: number, start: number, offset: number, message: string): Finding {
  const detail = `Decoding stopped ${at(offset)} (“${message}”). The damage lies ${between(start, offset)}, so the data before it may be wrong too. ${RESTORE}`;
  return error(`Damaged data in member ${formatNumber(member)}`, detail, offset - CONTEXT_BEFORE);
}

export function badTrailer(member: number, { start, trailerStart, stored, computed }: TrailerCheck): Finding {
  const sizes = `The stored length is ${formatNumber(stored.size ?? 0)}, and the data has ${formatCount(computed.size, 'byte')}`;
  if (stored.crc === computed.crc) {
    const detail = `${sizes}. The CRC is right, so the data is good: the damage is in the length itself, ${between(trailerStart + 4, trailerStart + 7)}.`;
    return error(`Wrong length in member ${formatNumber(member)}`, detail, trailerStart);
  }
  const crcs = `The stored CRC is ${hex(stored.crc, 8)}, and that of the data is ${hex(computed.crc, 8)}.`;
  const isSizeWrong = stored.size !== undefined && stored.size !== computed.size % 2 ** 32;
  return error(
    `Wrong CRC ${isSizeWrong ? 'and length ' : ''}in member ${formatNumber(member)}`,
    `${crcs} ${isSizeWrong ? `${sizes}. ` : ''}The damage lies ${between(start, trailerStart + 3)}, so any of this member’s data may be wrong. ${RESTORE}`,
    trailerStart,
  );
}

export function reservedFlags(member: number, offset: number, flags: number): Finding {
  const detail = `Its flags are ${hex(flags, 2)}, and the three highest bits must be zero. Java reads such a file, but gzip and zlib refuse it.`;
  return warning(`A reserved flag is set in member ${formatNumber(member)}`, detail, offset);
}

export function zerosBetween(offset: number, length: number): Finding {
  const detail = `${formatCount(length, 'zero byte')} come before the next member. gzip and most libraries stop there, and lose what follows.`;
  return warning(`Zeros between members ${at(offset)}`, detail, offset);
}

export function trailingZeros(offset: number, length: number): Finding {
  const detail = `The file ends with ${formatCount(length, 'zero byte')}, such as a tape adds. Most programs ignore them.`;
  return warning(`Padding ${at(offset)}`, detail, offset);
}

export function trailingData(offset: number, length: number): Finding {
  const detail = `What follows is not gzip data, so ${formatCount(length, 'byte')} went unread. ${MAY_HOLD_MORE} gzip stops here too.`;
  return warning(`Trailing data ${at(offset)}`, detail, offset);
}

export function unread(offset: number, length: number): Finding {
  const detail = `The damage hides where another member would start, so ${formatCount(length, 'byte')} went unread. ${MAY_HOLD_MORE}`;
  return warning(`Not read from offset ${formatNumber(offset)}`, detail, offset);
}
