import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { ByteArrayInputStream, ZipFile, ZipInputStream } from 'jinflate';
import { assertSame, type Contender, race } from '../measure.js';
import { atLeast, printTable, times } from '../report.js';

/** A jar of ESLint's source: like a jar of classes, it is hundreds of files of a few KB. */
function makeJar(): Uint8Array {
  const folder = path.dirname(require.resolve('eslint'));
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  return zipSync({
    'META-INF/MANIFEST.MF': Buffer.from('Manifest-Version: 1.0\r\n\r\n'),
    ...Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name))])),
  });
}

function readByDirectory(jar: Uint8Array, verifyCrc: boolean): Uint8Array[] {
  const zip = new ZipFile(jar, { verifyCrc });
  return [...zip.entries()].map((entry) => zip.getInputStream(entry)?.readAllBytes() as Uint8Array);
}

function readInOrder(jar: Uint8Array): Uint8Array[] {
  const zip = new ZipInputStream(new ByteArrayInputStream(jar));
  const contents = [];
  while (zip.getNextEntry()) contents.push(zip.readAllBytes());
  return contents;
}

/** Reading all the entries of a jar: `file`, or one made here. */
export async function jar(file?: string): Promise<void> {
  const bytes = file ? readFileSync(file) : makeJar();
  const expected = Object.values(unzipSync(bytes));
  const reading = (run: () => Uint8Array[]): Contender => ({
    run,
    check: () => assertSame(Buffer.concat(run()), Buffer.concat(expected)),
  });
  const seconds = await race({
    fflate: reading(() => Object.values(unzipSync(bytes))),
    zipFile: reading(() => readByDirectory(bytes, false)),
    verified: reading(() => readByDirectory(bytes, true)),
    stream: reading(() => readInOrder(bytes)),
  });
  printTable(
    `All ${expected.length} entries of a jar`,
    ['Reader', "Against fflate's unzipSync (no CRC)", 'Target'],
    [
      ['ZipFile', ...atLeast(seconds.fflate / seconds.zipFile, 1.5)],
      ['ZipFile, verifyCrc', times(seconds.fflate / seconds.verified), ''],
      ['ZipInputStream (checks the CRC)', times(seconds.fflate / seconds.stream), ''],
    ],
  );
}
