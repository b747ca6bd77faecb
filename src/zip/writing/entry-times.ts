// The times that writeZip and writeZipStream give an entry.
import { entryFields } from '../package-private.js';
import { dosTimeOf, DosYear, readingAt } from '../records/dos-time.js';
import { readTimes } from '../records/extra-field.js';
import type { EntryFields, ZipEntry } from '../zip-entry.js';

/** Gives an entry a DOS time, and in `times` those that belong in its extra field. */
export function settleTimes(entry: ZipEntry): void {
  const fields = entry[entryFields];
  const extra = entry.getExtra();
  if (extra) readAsUnzipDoes(fields, extra);
  // The DOS time alone would stand for another instant in another zone.
  if (fields.timeSetAs === 'instant') fields.times[0] = entry.getTime();
  clampToDosYears(fields);
}

/**
 * Corrects the times that came from `extra` by the JDK's rules, and have not been set since. Those rules take a time
 * that is absent for 1601 and one after 2038 for one before 1970, and do not know the older Unix blocks.
 */
function readAsUnzipDoes({ times, dosTime, timeSetAs }: EntryFields, extra: Uint8Array): void {
  const byJdk = readTimes(extra, [null, null, null], dosTime, false);
  const byUnzip = readTimes(extra, [null, null, null], dosTime, true);
  byUnzip.forEach((time, i) => {
    if (times[i] === byJdk[i] && (i > 0 || timeSetAs === null)) times[i] = time;
  });
}

function clampToDosYears(fields: EntryFields): void {
  const [first, last] = [Date.UTC(DosYear.First, 0), Date.UTC(DosYear.Last + 1, 0) - 1];
  const [modified] = fields.times;
  if (modified === null && fields.dosTime !== -1) return;
  const reading = modified === null ? first : readingAt(modified).getTime();
  const clamped = Math.min(Math.max(reading, first), last);
  if (clamped === first || clamped === last) fields.times[0] = null;
  if (fields.times[0] === null || fields.dosTime === -1) fields.dosTime = dosTimeOf(new Date(clamped));
}
