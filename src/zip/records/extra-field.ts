import { int32, uint16, uint32 } from './layout.js';

/** The blocks of an extra field that are understood. */
export const enum Tag {
  Zip64 = 0x0001,
  NtfsTimes = 0x000a,
  PkwareUnix = 0x000d,
  StrongEncryption = 0x0017,
  UnixTimes = 0x5455,
  OldUnix = 0x5855,
  UnicodeComment = 0x6375,
  UnicodePath = 0x7075,
  Aes = 0x9901,
}

/** The blocks that say how an entry's data is encrypted. They belong to the data, and not to the file. */
export const ENCRYPTION_TAGS = [Tag.StrongEncryption, Tag.Aes];

/** A block's tag and length take two bytes each. */
export const BLOCK_HEADER_LENGTH = 4;

/** A block of an extra field. Its data is `[start, end)`. */
export interface Block {
  readonly tag: number;
  readonly start: number;
  readonly end: number;
}

/** The blocks of the extra field `bytes[start, end)`. The last may claim to reach past `end`. */
export function blocksOf(bytes: Uint8Array, start = 0, end = bytes.length): Block[] {
  const blocks: Block[] = [];
  for (let at = start; at + BLOCK_HEADER_LENGTH <= end;) {
    const data = at + BLOCK_HEADER_LENGTH;
    const block = { tag: uint16(bytes, at), start: data, end: data + uint16(bytes, at + 2) };
    blocks.push(block);
    at = block.end;
  }
  return blocks;
}

/** The blocks that a lenient reader uses: those that start and end inside `extra`. */
export function wholeBlocksOf(extra: Uint8Array): Block[] {
  return blocksOf(extra).filter(({ start, end }) => start < extra.length && end <= extra.length);
}

/** An entry's modification, access and creation times, in the order in which both kinds of block hold them. */
export type Times = [modified: number | null, accessed: number | null, created: number | null];

/** 18 January 2038, the day before signed seconds run out. */
const DOS_TIME_OF_2038 = 0x74320000;

/**
 * Overwrites those of `times`, in milliseconds since 1970, that `extra` holds, as the JDK does or as unzip and 7-Zip do.
 * A later block wins. To the latter, the DOS time tells a date after 2038 from one before 1970.
 */
export function readTimes(extra: Uint8Array, times: Times, dosTime: number, isUnzip: boolean): Times {
  const seconds = isUnzip && dosTime >= DOS_TIME_OF_2038 ? uint32 : int32;
  for (const block of wholeBlocksOf(extra)) {
    const { tag, start, end } = block;
    if (tag === Tag.NtfsTimes) readNtfsTimes(extra, block, times, isUnzip);
    else if (tag === Tag.UnixTimes) readUnixTimes(extra, block, times, seconds);
    else if (isUnzip && (tag === Tag.OldUnix || tag === Tag.PkwareUnix) && end - start >= 8) {
      // These start with the times of access and modification (§4.5.7), and give way to the newer blocks.
      times[1] ??= seconds(extra, start) * 1000;
      times[0] ??= seconds(extra, start + 4) * 1000;
    }
  }
  return times;
}

/** Info-ZIP's extended timestamp: a byte with a flag for each time, then seconds for as many as fit. */
function readUnixTimes(extra: Uint8Array, { start, end }: Block, times: Times, seconds: typeof int32): void {
  for (let i = 0, at = start + 1; i < times.length && at + 4 <= end; i++) {
    if ((extra[start] & (1 << i)) === 0) continue;
    times[i] = seconds(extra, at) * 1000;
    at += 4;
  }
}

/** The NTFS block (§4.5.5): four reserved bytes, then attribute 1, which holds three 64-bit times. */
export const enum Ntfs {
  AttributeTag = 4,
  AttributeLength = 6,
  Times = 8,
  Length = 32,
}

/** Windows counts tenths of a microsecond from 1601. */
export const WINDOWS_TICKS_PER_MICROSECOND = 10n;
export const WINDOWS_EPOCH_MICROSECONDS = -11_644_473_600_000_000n;
/** What the JDK writes for a time that it does not know. */
export const NO_WINDOWS_TIME = -0x8000_0000_0000_0000n;

/** 7-Zip writes 0 for no time, which the JDK takes for 1601. */
function readNtfsTimes(extra: Uint8Array, { start, end }: Block, times: Times, isUnzip: boolean): void {
  if (end - start < Ntfs.Length || uint16(extra, start + Ntfs.AttributeTag) !== 1) return;
  if (uint16(extra, start + Ntfs.AttributeLength) !== Ntfs.Length - Ntfs.Times) return;
  for (let i = 0, at = start + Ntfs.Times; i < times.length; i++, at += 8) {
    const ticks = (BigInt(int32(extra, at + 4)) << 32n) + BigInt(uint32(extra, at));
    if (ticks === NO_WINDOWS_TIME || (isUnzip && ticks === 0n)) continue;
    times[i] = Number((ticks / WINDOWS_TICKS_PER_MICROSECOND + WINDOWS_EPOCH_MICROSECONDS) / 1000n);
  }
}
