import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import * as current from 'jinflate';
import { inflateRaw } from 'pako';
import { findProgram } from '../../tools/shared/programs.js';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { blend, type Sample } from '../corpus.js';
import { flushedBlocks, LAST_BLOCK } from '../gzip-parts.js';
import { assertSame, type Contender, race, returning } from '../measure.js';
import { run, runChild, temporaryFile } from '../processes.js';
import { type Package, RELEASE, released } from '../released.js';
import { atLeast, atMost, printTable, times } from '../report.js';

/** A jar of ESLint's source: like a jar of classes, it is hundreds of files of a few KB. */
function makeJar(): Uint8Array {
  const folder = path.dirname(require.resolve('eslint'));
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  return zipSync({
    'META-INF/MANIFEST.MF': Buffer.from('Manifest-Version: 1.0\r\n\r\n'),
    ...Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name))])),
  });
}

function readByDirectory(archive: Uint8Array, { ZipFile }: Package): Uint8Array[] {
  const zip = new ZipFile(archive);
  return [...zip.entries()].map((entry) => zip.getInputStream(entry).readAllBytes());
}

function readInOrder(archive: Uint8Array, { ByteArrayInputStream, ZipInputStream }: Package): Uint8Array[] {
  const zip = new ZipInputStream(new ByteArrayInputStream(archive));
  const contents = [];
  while (zip.getNextEntry()) contents.push(zip.readAllBytes());
  return contents;
}

/** Reading all the entries of a jar (`file`, or one made here), and of an archive of the corpus. */
export async function wholeArchives(corpus: Sample[], file?: string): Promise<void> {
  const archives = {
    'a jar': file ? readFileSync(file) : makeJar(),
    'the corpus': buildZip(corpus.map(({ name, data }) => ({ name, plain: data }))),
  };
  for (const [name, bytes] of Object.entries(archives)) {
    const expected = Object.values(unzipSync(bytes));
    const reading = (run: () => Uint8Array[]): Contender => ({
      run,
      check: () => assertSame(Buffer.concat(run()), Buffer.concat(expected)),
    });
    const seconds = await race({
      fflate: reading(() => Object.values(unzipSync(bytes))),
      readZip: reading(() => [...current.readZip(bytes).values()]),
      file: reading(() => readByDirectory(bytes, current)),
      releasedFile: reading(() => readByDirectory(bytes, released())),
      stream: reading(() => readInOrder(bytes, current)),
      releasedStream: reading(() => readInOrder(bytes, released())),
    });
    const { fflate } = seconds;
    printTable(
      `All ${expected.length} entries of ${name}`,
      ['Reader', "Against fflate's unzipSync (no CRC)", 'Target', `Against ${RELEASE}`],
      [
        ['readZip (checks the CRC)', ...atLeast(fflate / seconds.readZip, 2), ''],
        ['ZipFile', ...atLeast(fflate / seconds.file, 1.5), times(seconds.releasedFile / seconds.file)],
        [
          'ZipInputStream (checks the CRC)',
          ...atLeast(fflate / seconds.stream),
          times(seconds.releasedStream / seconds.stream),
        ],
      ],
    );
  }
}

/** `readZip` on what 7z makes of each file as Deflate64, against pako on zlib's DEFLATE of the same. */
export async function deflate64(corpus: Sample[]): Promise<void> {
  const sevenZip = findProgram('7zz', '7z');
  if (!sevenZip) return console.log('\nDeflate64 is left out: it needs 7z.');
  const rows = [];
  for (const [i, { name, data }] of corpus.entries()) {
    const file = temporaryFile(`deflate64-${i}`, data);
    run(sevenZip, ['a', '-tzip', '-mm=Deflate64', '-mx=3', `${file}.zip`, file]);
    const [archive, deflated] = [readFileSync(`${file}.zip`), zlib.deflateRawSync(data)];
    const seconds = await race({
      ours: returning(data, () => [...current.readZip(archive).values()][0]),
      pako: returning(data, () => inflateRaw(deflated)),
    });
    rows.push([name, ...atLeast(seconds.pako / seconds.ours, 1)]);
  }
  printTable('Deflate64, with its CRC check', ['File', "Against pako's inflateRaw", 'Target'], rows);
}

async function countInOrder(archive: Uint8Array): Promise<number> {
  const zip = new current.AsyncZipInputStream(new Blob([new Uint8Array(archive)]).stream());
  let count = 0;
  while (await zip.getNextEntry()) count++;
  return count;
}

/** How time grows with the number of entries. */
export async function manyEntries(): Promise<void> {
  const plain = Buffer.from('A small file, a small file.');
  const data = zlib.deflateRawSync(plain);
  const archiveOf = (length: number): Buffer =>
    buildZip(
      Array.from({ length }, (_, i) => ({ name: `folder/${i}.txt`, plain, data })),
      { zip64: true },
    );
  const [small, large] = [archiveOf(10_000), archiveOf(100_000)];
  const readers: Record<string, (archive: Uint8Array) => number | Promise<number>> = {
    readZip: (archive) => current.readZip(archive).size,
    ZipFile: (archive) => readByDirectory(archive, current).length,
    AsyncZipInputStream: countInOrder,
  };
  const rows = [];
  for (const [name, read] of Object.entries(readers)) {
    const secondsFor = async (archive: Uint8Array, repeats: number): Promise<number> => {
      const start = performance.now();
      let count = 0;
      for (let i = 0; i < repeats; i++) count += await read(archive);
      if (count !== 100_000) throw new Error('Wrong count');
      return (performance.now() - start) / 1000 / repeats;
    };
    // The small archive is read ten times over, so that both timings span as much of the machine's noise.
    let [tenth, whole] = [Infinity, Infinity];
    for (let round = 0; round < 3; round++) {
      tenth = Math.min(tenth, await secondsFor(small, 10));
      whole = Math.min(whole, await secondsFor(large, 1));
    }
    rows.push([name, (whole * 1000).toFixed(0), ...atMost(whole / tenth, 12, '×')]);
  }
  printTable('Reading 100,000 entries', ['Reader', 'ms', 'Against 10,000', 'Target'], rows);
}

/** The peak of memory while an entry of 5 GiB is read from a file. */
export function hugeEntry(corpus: Sample[]): void {
  const size = 5 * 2 ** 30;
  const unit = Buffer.alloc(2 ** 21, blend(corpus, 20_000));
  const repeats = size / unit.length;
  let crc = 0;
  for (let i = 0; i < repeats; i++) crc = zlib.crc32(unit, crc);
  const data = Buffer.concat([...Array(repeats).fill(flushedBlocks(unit)), LAST_BLOCK]);
  const file = temporaryFile('huge.zip', buildZip([{ name: 'huge', data, size, crc, zip64: true }]));
  const rows = ['ZipFile', 'AsyncZipFile', 'AsyncZipInputStream'].map((reader) => {
    const [count, peak] = runChild('zip-memory', [reader, file]);
    if (count !== size) throw new Error('Wrong count');
    return [reader, ...atMost(peak / 1e6, 150, ' MB')];
  });
  printTable('Reading an entry of 5 GiB', ['Reader', 'Peak resident', 'Target'], rows);
}
