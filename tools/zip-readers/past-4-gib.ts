// Writes archives whose sizes and offsets need Zip64, and has other programs read them. It takes some minutes, and
// 10 GB in the temporary folder.
import assert from 'node:assert/strict';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { AsyncZipFile, writeZipStream, ZipEntry, ZipOutputStream } from 'jinflate';
import { FileOutputStream, fileSource, ZipFile } from 'jinflate/node';
import { acceptedAs, readByOthers } from './index.js';

const CHUNK = Buffer.alloc(2 ** 20, 'Some text that compresses well. ');
const CHUNKS: Buffer[] = Array(4200).fill(CHUNK);
const LARGE = {
  name: 'large',
  size: CHUNK.length * CHUNKS.length,
  crc: CHUNKS.reduce((crc, chunk) => crc32(chunk, crc), 0),
};
const SMALL = { name: 'small', size: CHUNK.length, crc: crc32(CHUNK) };

function largeEntry(method: number): ZipEntry {
  const entry = new ZipEntry(LARGE.name);
  entry.setMethod(method);
  entry.setSize(LARGE.size);
  entry.setCrc(LARGE.crc);
  return entry;
}

function byStream(file: string, method: number, level: number): Promise<void> {
  async function* chunks(): AsyncGenerator<Buffer> {
    yield* CHUNKS;
  }
  const files = [[largeEntry(method), chunks()] as const, [SMALL.name, CHUNK] as const];
  return pipeline(writeZipStream(files, { level }), createWriteStream(file));
}

function byClass(file: string, method: number): void {
  const zip = new ZipOutputStream(new FileOutputStream(file));
  zip.putNextEntry(largeEntry(method));
  for (const chunk of CHUNKS) zip.write(chunk);
  zip.putNextEntry(new ZipEntry(SMALL.name));
  zip.write(CHUNK);
  zip.close();
}

/** Writes an archive at this level, and copies its entries as they lie. */
async function byCopy(
  file: string,
  level: number,
  open: (path: string) => ZipFile | Promise<AsyncZipFile>,
): Promise<void> {
  const original = `${file}.original`;
  await byStream(original, ZipEntry.DEFLATED, level);
  const zip = await open(original);
  const files = [...zip.entries()].map((entry) => [entry, zip.getRawData(entry)] as const);
  await pipeline(writeZipStream(files), createWriteStream(file));
  await zip.close();
  rmSync(original);
}

const WRITERS: Record<string, (file: string) => unknown> = {
  'writeZipStream, deflated': (file) => byStream(file, ZipEntry.DEFLATED, 1),
  'writeZipStream, deflated to more than 4 GiB': (file) => byStream(file, ZipEntry.DEFLATED, 0),
  'writeZipStream, stored': (file) => byStream(file, ZipEntry.STORED, 1),
  'a copy from a ZipFile': (file) => byCopy(file, 1, (path) => new ZipFile(path)),
  'a copy of more than 4 GiB from an AsyncZipFile': (file) =>
    byCopy(file, 0, async (path) => AsyncZipFile.open(await fileSource(path))),
  'ZipOutputStream, deflated': (file) => byClass(file, ZipEntry.DEFLATED),
  'ZipOutputStream, stored': (file) => byClass(file, ZipEntry.STORED),
};

async function main(): Promise<void> {
  const folder = mkdtempSync(path.join(tmpdir(), 'jinflate-zip64-'));
  try {
    for (const [name, write] of Object.entries(WRITERS)) {
      const file = path.join(folder, 'large.zip');
      await write(file);
      assert.deepEqual(readByOthers([file]), [acceptedAs([LARGE, SMALL])]);
      console.log(`${name}: every reader agrees`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

void main();
