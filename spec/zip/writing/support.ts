import { ZipEntry, ZipFile } from 'jinflate';
import { Random } from '../../../tools/shared/random.js';

export { TEXT } from '../support.js';

export const NOISE = new Random(1).bytes(100_000);

/** An entry on which each setter in `settings` has been called. */
export function entryWith(name, settings) {
  const entry = new ZipEntry(name);
  for (const [setter, value] of Object.entries(settings)) entry[setter](value);
  return entry;
}

export async function* inPieces(bytes, length = 7001) {
  for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
}

/** What a stream delivers, and the error that it ends with, if any. */
export async function collect(stream) {
  const chunks = [];
  try {
    for await (const chunk of stream) chunks.push(chunk);
    return { bytes: Buffer.concat(chunks) };
  } catch (error) {
    return { bytes: Buffer.concat(chunks), error };
  }
}

export async function bytesOf(stream) {
  const { bytes, error } = await collect(stream);
  if (error) throw error;
  return bytes;
}

/** The fields of an archive's first local header, read without jinflate. */
export function firstHeader(archive) {
  const bytes = Buffer.from(archive);
  const extraStart = 30 + bytes.readUInt16LE(26);
  return {
    hasDescriptor: (bytes[6] & 8) !== 0,
    method: bytes.readUInt16LE(8),
    dosTime: bytes.readUInt32LE(10).toString(16),
    extra: bytes.toString('hex', extraStart, extraStart + bytes.readUInt16LE(28)),
  };
}

export function contentsOf(archive) {
  const zip = new ZipFile(archive, { verifyCrc: true });
  return [...zip.entries()].map((entry) => [entry.getName(), Buffer.from(zip.getInputStream(entry).readAllBytes())]);
}
