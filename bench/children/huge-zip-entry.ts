// Usage: node huge-zip-entry FILE GIB. Writes an archive whose one entry is FILE over and over, and reads it as it
// comes. Prints the peak of resident memory.
import { readFileSync } from 'node:fs';
import { AsyncZipInputStream, writeZipStream } from 'jinflate';
import { peakResident } from '../processes.js';

const data = readFileSync(process.argv[2]);
const size = Number(process.argv[3]) * 2 ** 30;

async function* chunks(): AsyncGenerator<Uint8Array> {
  for (let written = 0; written < size; written += data.length) yield data;
}

async function main(): Promise<void> {
  const zip = new AsyncZipInputStream(writeZipStream([['huge', chunks()]], { level: 1 }));
  await zip.getNextEntry();
  await zip.skipNBytes(size);
  if ((await zip.read()) !== -1 || (await zip.getNextEntry()) !== null) throw new Error('Wrong counts');
  console.log(peakResident());
}

void main();
