// Words entries and manifests for a trace. The twin of java/ZipWords.java.
import { type Attributes, JarEntry, type Manifest, ZipEntry } from 'jinflate';
import { describe } from './player.js';

/** A DOS time is worded as if the local zone were UTC, so that a trace holds anywhere. */
function describeTimes(entry: ZipEntry): number | string {
  if (entry.getExtra() === null) return Date.parse(`${entry.getTimeLocal()}Z`);
  return [entry.getLastAccessTime(), entry.getCreationTime()].map((time) => `${time && time.getTime()}`).join('/');
}

export function describeEntry(entry: ZipEntry | null): string {
  if (entry === null) return 'null';
  const fields = [
    entry.getName(),
    entry.getMethod(),
    entry.getSize(),
    entry.getCompressedSize(),
    entry.getCrc(),
    entry.getComment(),
    entry.getExtra(),
    describeTimes(entry),
  ];
  if (entry instanceof JarEntry) fields.push(describeAttributes(entry.getAttributes()));
  return fields.map(describe).join(' ');
}

export function describeManifest(manifest: Manifest | null): string {
  if (manifest === null) return 'null';
  const names = [...manifest.getEntries().keys()].sort();
  const sections = names.map((name) => name + describeAttributes(manifest.getAttributes(name)));
  return [manifest.hashCode(), describeAttributes(manifest.getMainAttributes()), ...sections].join(' ');
}

/** A value stands as its `String.hashCode()`, which is also that of an entry so named. */
function describeAttributes(attributes: Attributes | null): string {
  if (attributes === null) return 'null';
  return `{${attributes.entrySet().map(([name, value]) => `${name}=${new ZipEntry(value).hashCode()}`)}}`;
}

/** Whether two answers differ only in digits that a `number` cannot hold. */
export function differsByRounding(answer: string, actual: string): boolean {
  const round = (text: string): string => text.replace(/\d{16,}/g, (digits) => String(Number(digits)));
  return round(answer) === round(actual);
}
