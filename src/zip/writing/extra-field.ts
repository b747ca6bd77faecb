import { concatenate } from '../../io/bytes.js';
import { entryFields } from '../package-private.js';
import {
  BLOCK_HEADER_LENGTH,
  blocksOf,
  NO_WINDOWS_TIME,
  Ntfs,
  Tag,
  type Times,
  WINDOWS_EPOCH_MICROSECONDS,
  WINDOWS_TICKS_PER_MICROSECOND,
} from '../records/extra-field.js';
import { ZipEntry } from '../zip-entry.js';
import type { RecordBuilder } from './record-builder.js';

/** Which of an entry's two headers an extra field is for. */
export type Header = 'local' | 'central';

/** Adds the blocks that hold an entry's times. */
export type TimesWriter = (extra: RecordBuilder, times: Times, header: Header) => void;

/** The blocks of an extra field that follow Zip64's: the times, and then the entry's others. */
export function addBlocks(extra: RecordBuilder, entry: ZipEntry, header: Header, addTimes: TimesWriter): void {
  const { times } = entry[entryFields];
  if (times.some((time) => time !== null)) addTimes(extra, times, header);
  const own = ZipEntry.prototype.getExtra.call(entry);
  if (own) extra.append(withoutBlocks(own, [Tag.Zip64, Tag.UnixTimes]));
}

/** A copy of an extra field without the whole blocks that have these tags. */
export function withoutBlocks(extra: Uint8Array, tags: Tag[]): Uint8Array {
  const kept = [];
  let from = 0;
  for (const { tag, start, end } of blocksOf(extra)) {
    if (!tags.includes(tag) || end > extra.length) continue;
    kept.push(extra.subarray(from, start - BLOCK_HEADER_LENGTH));
    from = end;
  }
  return concatenate([...kept, extra.subarray(from)]);
}

/** A time as the Unix block counts it. */
export function secondsOf(time: number): number {
  return Math.trunc(time / 1000);
}

/** The central header has the flags of all three times, but the value of only the first. */
export function addUnixTimes(extra: RecordBuilder, times: Times, header: Header): void {
  const values = (header === 'local' ? times : [times[0]]).filter((time) => time !== null);
  const flags = times.reduce((sum: number, time, i) => (time === null ? sum : sum | (1 << i)), 0);
  extra.uint16(Tag.UnixTimes).uint16(1 + 4 * values.length);
  extra.uint8(flags);
  for (const time of values) extra.uint32(secondsOf(time));
}

/** These count from 1601, in 64 bits. */
export function addNtfsTimes(extra: RecordBuilder, times: Times): void {
  extra.uint16(Tag.NtfsTimes).uint16(Ntfs.Length);
  // Four reserved bytes, and the tag and length of attribute 1.
  extra
    .uint32(0)
    .uint16(1)
    .uint16(Ntfs.Length - Ntfs.Times);
  for (const time of times) {
    if (time === null) extra.uint64(NO_WINDOWS_TIME);
    else extra.uint64((BigInt(time) * 1000n - WINDOWS_EPOCH_MICROSECONDS) * WINDOWS_TICKS_PER_MICROSECOND);
  }
}
