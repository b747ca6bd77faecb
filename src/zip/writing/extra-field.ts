import { concatenate, MAX_INT, NO_BYTES } from '../../io/bytes.js';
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
import { RecordBuilder } from './record-builder.js';

/** The extra field of a header: the numbers that need Zip64, the times, and then the entry's other blocks. */
export function extraField(entry: ZipEntry, zip64Numbers: number[], header: 'local' | 'central'): Uint8Array {
  const extra = new RecordBuilder();
  if (zip64Numbers.length > 0) extra.uint16(Tag.Zip64).uint16(8 * zip64Numbers.length);
  for (const number of zip64Numbers) extra.uint64(number);

  const { times } = entry[entryFields];
  if (times.some((time) => time !== null && secondsOf(time) > MAX_INT)) addNtfsTimes(extra, times);
  else if (times.some((time) => time !== null)) addUnixTimes(extra, times, header);

  const own = ZipEntry.prototype.getExtra.call(entry);
  if (own) extra.append(withoutBlocks(own, [Tag.Zip64, Tag.UnixTimes]));
  return extra.length > 0 ? extra.toBytes() : NO_BYTES;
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

function secondsOf(time: number): number {
  return Math.trunc(time / 1000);
}

/** The central header has the flags of all three times, but the value of only the first. */
function addUnixTimes(extra: RecordBuilder, times: Times, header: 'local' | 'central'): void {
  const values = (header === 'local' ? times : [times[0]]).filter((time) => time !== null);
  const flags = times.reduce((sum: number, time, i) => (time === null ? sum : sum | (1 << i)), 0);
  extra.uint16(Tag.UnixTimes).uint16(1 + 4 * values.length);
  extra.uint8(flags);
  for (const time of values) extra.uint32(secondsOf(time));
}

function addNtfsTimes(extra: RecordBuilder, times: Times): void {
  const [reserved, attributeTag, attributeLength] = [0, 1, Ntfs.Length - Ntfs.Times];
  extra.uint16(Tag.NtfsTimes).uint16(Ntfs.Length).uint32(reserved).uint16(attributeTag).uint16(attributeLength);
  for (const time of times) {
    if (time === null) extra.uint64(NO_WINDOWS_TIME);
    else extra.uint64((BigInt(time) * 1000n - WINDOWS_EPOCH_MICROSECONDS) * WINDOWS_TICKS_PER_MICROSECOND);
  }
}
