import { randomBytes } from 'node:crypto';
import { unzipSync, zipSync } from 'fflate';
import { AsyncZipFile, httpSource, readZip, writeZip, type RawZipData, type ZipEntry, ZipFile } from 'jinflate';
import JSZip from 'jszip';
import { RangeServer } from '../../tools/shared/range-server.js';
import { type Sample, slices } from '../corpus.js';
import { assertSame, type Contender, timeEach } from '../measure.js';
import { atMost, compared, COMPARISON, printTable } from '../report.js';

const LATENCY_MS = 30;
const ADDED = Buffer.from('One more file. '.repeat(100));

function archiveOf(contents: Uint8Array[], level: 0 | 6): Uint8Array {
  return zipSync(Object.fromEntries(contents.map((data, i) => [`folder/file-${i}`, data])), { level });
}

function rawFiles(archive: Uint8Array): [ZipEntry, RawZipData][] {
  const zip = new ZipFile(archive);
  return [...zip.entries()].map((entry) => [entry, zip.getRawData(entry)]);
}

async function editingRows(name: string, contents: Uint8Array[]): Promise<string[][]> {
  const archive = archiveOf(contents, 6);
  const writing = (expected: Uint8Array[], run: () => Uint8Array | Promise<Uint8Array>): Contender => ({
    run,
    check: async () => assertSame(Buffer.concat(Object.values(unzipSync(await run()))), Buffer.concat(expected)),
  });
  const { copy, recompress, add, jsZip } = await timeEach({
    copy: writing(contents, () => writeZip(rawFiles(archive))),
    recompress: writing(contents, () => writeZip(readZip(archive))),
    add: writing([...contents, ADDED], () => writeZip([...rawFiles(archive), ['added', ADDED]])),
    // It too copies the entries that already have the method that is asked for.
    jsZip: writing([...contents, ADDED], async () =>
      (await JSZip.loadAsync(archive))
        .file('added', ADDED)
        .generateAsync({ type: 'uint8array', compression: 'DEFLATE' }),
    ),
  });
  return [
    [name, 'Copying, against recompressing', ...compared(copy, recompress, 15)],
    [name, 'Adding one file, against JSZip', ...compared(add, jsZip, 1)],
  ];
}

export async function zipEditing(corpus: Sample[]): Promise<void> {
  printTable(
    'Editing an archive',
    ['Files', 'Work', ...COMPARISON],
    [
      ...(await editingRows('40 files of 100 KB', slices(corpus, 100_000, 40))),
      ...(await editingRows('500 files of 8 KiB', slices(corpus, 8192, 500))),
    ],
  );
}

type Reading = (read: (index: number) => Promise<void>) => Promise<unknown>;

/** What it takes to open an archive of `contents` on a server, and read from it. */
async function overHttp(
  contents: Uint8Array[],
  reading: Reading,
): Promise<{ requests: number; beyondDirectory: number; ms: number }> {
  const archive = Buffer.from(archiveOf(contents, 0));
  const server = Object.assign(await RangeServer.start(archive), { latency: LATENCY_MS });
  try {
    const start = performance.now();
    await using zip = await AsyncZipFile.open(await httpSource(server.url));
    const entries = [...zip.entries()];
    await reading(async (index) =>
      assertSame(await zip.getInputStream(entries[index]).readAllBytes(), contents[index]),
    );
    const directoryLength = archive.readUInt32LE(archive.length - ZipFile.ENDHDR + ZipFile.ENDSIZ);
    const fetched = server.requests.reduce((sum, { length }) => sum + length, 0);
    return {
      requests: server.requests.length,
      beyondDirectory: fetched - directoryLength,
      ms: performance.now() - start,
    };
  } finally {
    await server.close();
  }
}

export async function zipOverHttp(): Promise<void> {
  const noise = (count: number, size: number): Buffer[] => Array.from({ length: count }, () => randomBytes(size));
  const indexes = [...Array(1000).keys()];
  const readings: Record<string, Reading> = {
    'in order': async (read) => {
      for (const index of indexes) await read(index);
    },
    'all at once': (read) => Promise.all(indexes.map(read)),
  };
  const rows = [];
  for (const size of [1000, 20_000]) {
    for (const [how, reading] of Object.entries(readings)) {
      const { requests, ms } = await overHttp(noise(indexes.length, size), reading);
      rows.push([`1,000 entries of ${size / 1000} KB, ${how}`, ms.toFixed(0), ...atMost(requests, 20, ' requests')]);
    }
  }
  const large = noise(10_000, 4000);
  for (const [where, index] of Object.entries({ middle: large.length / 2, last: large.length - 1 })) {
    const { beyondDirectory, ms } = await overHttp(large, (read) => read(index));
    const name = `The ${where} of 10,000 entries of 4 KB: fetched beyond the directory`;
    rows.push([name, ms.toFixed(0), ...atMost(beyondDirectory / 1024, 256, ' KiB')]);
  }
  printTable(
    `A zip archive on a server that answers after ${LATENCY_MS} ms`,
    ['Work', 'ms', 'Measured', 'Target'],
    rows,
  );
}
