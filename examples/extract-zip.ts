// Extracts an archive from a stranger into a new folder. It writes nothing outside that, and nothing at all if it fails.
//
//   npx tsx examples/extract-zip.ts FILE.zip NEW_FOLDER [MAX_BYTES]
import { closeSync, existsSync, mkdirSync, mkdtempSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { OutputLimitException, type ZipEntry } from 'jinflate';
import { ZipFile } from 'jinflate/node';

const MAX_ENTRIES = 100_000;

/** A parent folder, or what Windows takes for one, for a separator, a drive or a device; or a control character. */
const UNSAFE_PART = /^\.[. ]+$|[\\:\p{Cc}]|^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/iu;

/** It checks `getName()`, the very name that is used: other tools may give the same entry another. */
function pathOf(entry: ZipEntry, root: string): string {
  const parts = entry.getName().split('/');
  if (parts[0] === '' || parts.some((part) => UNSAFE_PART.test(part))) throw new Error(`Unsafe name: ${entry}`);
  // A later entry could be written through a link, to wherever that points.
  if (entry.isSymbolicLink()) throw new Error(`Symbolic link: ${entry}`);
  if (entry.isDirectory() && entry.getSize() > 0) throw new Error(`A folder's name on a file: ${entry}`);
  return join(root, ...parts);
}

function extractInto(root: string, zip: ZipFile, maxBytes: number): void {
  if (zip.size() > MAX_ENTRIES) throw new OutputLimitException(`More than ${MAX_ENTRIES} entries`);
  const buffer = new Uint8Array(65536);
  let total = 0;
  for (const entry of zip.entries()) {
    const path = pathOf(entry, root);
    mkdirSync(entry.isDirectory() ? path : dirname(path), { recursive: true });
    if (entry.isDirectory()) continue;

    // Of the mode it keeps only whether the file is a program. 'wx' refuses a name that occurs twice.
    const isProgram = entry.getUnixMode() !== -1 && (entry.getUnixMode() & 0o100) !== 0;
    const file = openSync(path, 'wx', isProgram ? 0o755 : 0o644);
    try {
      const data = zip.getInputStream(entry);
      for (let count; (count = data.read(buffer)) !== -1;) {
        // It counts what it reads, since `getSize()` is only a claim.
        total += count;
        if (total > maxBytes) throw new OutputLimitException(`The entries hold more than ${maxBytes} bytes`);
        writeFileSync(file, buffer.subarray(0, count));
      }
    } finally {
      closeSync(file);
    }
  }
}

function extract(file: string, folder: string, maxBytes: number): void {
  if (existsSync(folder)) throw new Error(`${folder} exists already`);
  using zip = new ZipFile(file, { rules: 'unzip' });
  // A folder that has just been made holds no links, and gets its name only once every CRC has been checked.
  const temporary = mkdtempSync(`${resolve(folder)}.part-`);
  try {
    extractInto(temporary, zip, maxBytes);
    renameSync(temporary, folder);
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}

const [file, folder, maxBytes = '1000000000'] = process.argv.slice(2);
try {
  if (!folder || !/^\d+$/.test(maxBytes)) throw new Error('Usage: extract-zip.ts FILE.zip NEW_FOLDER [MAX_BYTES]');
  extract(file, folder, Number(maxBytes));
} catch (error) {
  // The message may hold a name, which must not reach the terminal as control characters.
  console.error((error as Error).message.replace(/\p{C}/gu, '?'));
  process.exitCode = 1;
}
