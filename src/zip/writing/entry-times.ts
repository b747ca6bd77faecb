import { dosTimeOf, DosYear, readingAt } from '../records/dos-time.js';
import type { EntryFields } from '../zip-entry.js';

/** Gives an entry a time that a DOS time can hold. */
export function settleTimes(fields: EntryFields): void {
  const [first, last] = [Date.UTC(DosYear.First, 0), Date.UTC(DosYear.Last + 1, 0) - 1];
  const [modified] = fields.times;
  if (modified === null && fields.dosTime !== -1) return;
  const reading = modified === null ? first : readingAt(modified).getTime();
  const clamped = Math.min(Math.max(reading, first), last);
  if (clamped === first || clamped === last) fields.times[0] = null;
  if (fields.times[0] === null || fields.dosTime === -1) fields.dosTime = dosTimeOf(new Date(clamped));
}
