// An MS-DOS time is a reading of a clock in no stated zone. Here such a reading is a `Date` whose UTC fields show it.
//   bits 0-4 seconds / 2    5-10 minute    11-15 hour    16-20 day    21-24 month    25-31 years since 1980

const MS_PER_MINUTE = 60_000;
/** How far from 1970 a `Date` reaches, in milliseconds. A Java `long` goes further. */
export const MAX_DATE = 8.64e15;

export const enum DosYear {
  First = 1980,
  Last = 2107,
}

/** The DOS time of a reading, down to an even second. As in the JDK, one too early is the first, and one too late wraps. */
export function dosTimeOf(reading: Date): number {
  const years = reading.getUTCFullYear() - DosYear.First;
  if (years < 0) return (1 << 21) | (1 << 16);
  const date = (years << 9) | ((reading.getUTCMonth() + 1) << 5) | reading.getUTCDate();
  const time = (reading.getUTCHours() << 11) | (reading.getUTCMinutes() << 5) | (reading.getUTCSeconds() >> 1);
  return ((date << 16) | time) >>> 0;
}

/** The reading that a DOS time stands for. A field out of range carries over: month 0 is the December before. */
export function readingOfDosTime(dos: number): Date {
  const field = (shift: number, bits: number): number => (dos >>> shift) & ((1 << bits) - 1);
  return new Date(
    Date.UTC(DosYear.First + field(25, 7), field(21, 4) - 1, field(16, 5), field(11, 5), field(5, 6), 2 * field(0, 5)),
  );
}

/** The `Date` of `time`, or else the first or last that there is. */
export function nearestDate(time: number): Date {
  return new Date(Math.min(Math.max(time, -MAX_DATE), MAX_DATE));
}

/** What a local clock reads at `time`, in milliseconds since 1970. */
export function readingAt(time: number): Date {
  return nearestDate(time - nearestDate(time).getTimezoneOffset() * MS_PER_MINUTE);
}

/** A reading as ISO 8601 text without a zone, such as `2024-02-29T13:05:00`. Milliseconds are left out if 0. */
export function formatReading(reading: Date): string {
  return reading.toISOString().replace(/(\.000)?Z$/, '');
}

/** The reading that such text gives, or `null`. */
export function parseReading(text: string): Date | null {
  const toTheMinute = /^(.+T\d\d:\d\d)(:[\d.]+)?$/.exec(text)?.[1];
  const reading = new Date(`${text}Z`);
  if (toTheMinute === undefined || Number.isNaN(reading.getTime())) return null;
  // `Date` carries 31 February over into March.
  return formatReading(reading).startsWith(toTheMinute) ? reading : null;
}

/** When a local clock shows `reading`, in milliseconds since 1970. ECMAScript takes text without a zone as local. */
export function timeOf(reading: Date): number {
  return Date.parse(formatReading(reading));
}
