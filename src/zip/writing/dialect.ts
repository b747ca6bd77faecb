import { MAX_INT } from '../../io/bytes.js';
import { encodeUtf8Strict } from '../../io/text/encode-utf8.js';
import type { Times } from '../records/extra-field.js';
import { Method } from '../records/layout.js';
import type { ZipEntry } from '../zip-entry.js';
import { addBlocks, addNtfsTimes, addUnixTimes, type Header, secondsOf } from './extra-field.js';
import type { RecordBuilder } from './record-builder.js';

/** What the Java classes write in one way, and `writeZip` and `writeZipStream` in another. */
export interface Dialect {
  readonly isUtf8: boolean;
  /** The bytes of a name or a comment. */
  encode(text: string): Uint8Array;
  /** Adds all of a header's extra field but its Zip64 block. */
  addBlocks(extra: RecordBuilder, entry: ZipEntry, header: Header): void;
}

/** The dialect of `writeZip` and `writeZipStream`, which suits the most readers. */
export const PORTABLE: Dialect = {
  isUtf8: true,
  encode: encodeUtf8Strict,
  addBlocks(extra, entry, header) {
    // EPUB and OpenDocument files are known by this entry's text, at a fixed offset.
    if (header === 'local' && entry.getName() === 'mimetype' && entry.getMethod() === Method.Stored) return;
    addBlocks(extra, entry, header, addTimes);
  },
};

/**
 * unzip and bsdtar read only the Unix block, whose seconds they take as unsigned after 2038. The JDK takes them as
 * signed, but lets an NTFS block that follows overrule them.
 */
function addTimes(extra: RecordBuilder, times: Times, header: Header): void {
  const fits = (time: number | null, max: number): boolean =>
    time === null || (secondsOf(time) >= ~MAX_INT && secondsOf(time) <= max);
  const unixTimes = times.map((time) => (fits(time, 2 ** 32 - 1) ? time : null)) as Times;
  if (unixTimes.some((time) => time !== null)) addUnixTimes(extra, unixTimes, header);
  if (!times.every((time) => fits(time, MAX_INT))) addNtfsTimes(extra, times);
}
