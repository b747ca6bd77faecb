// Usage: node zip-memory ZipFile|AsyncZipFile|AsyncZipInputStream FILE
// Reads the first entry of an archive, and prints its size and the peak resident size. Peaks need a process each.
import { createReadStream } from 'node:fs';
import { AsyncZipFile, AsyncZipInputStream } from 'jinflate';
import { fileSource, ZipFile } from 'jinflate/node';
import { peakResident } from '../processes.js';

const [reader, file] = process.argv.slice(2);

async function open(): Promise<{ read(buffer: Uint8Array): number | Promise<number> }> {
  if (reader === 'AsyncZipInputStream') {
    const zip = new AsyncZipInputStream(createReadStream(file));
    await zip.getNextEntry();
    return zip;
  }
  const zip =
    reader === 'ZipFile' ? new ZipFile(file, { rules: 'unzip' }) : await AsyncZipFile.open(await fileSource(file));
  return zip.getInputStream(zip.entries().nextElement());
}

void open().then(async (stream) => {
  const buffer = new Uint8Array(65536);
  let size = 0;
  for (let count; (count = await stream.read(buffer)) !== -1;) size += count;
  console.log(size, peakResident());
});
