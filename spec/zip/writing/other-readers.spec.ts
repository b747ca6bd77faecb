import { execFileSync } from 'node:child_process';
import { lstatSync, mkdtempSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import {
  ByteArrayOutputStream,
  JarOutputStream,
  Manifest,
  writeZip,
  writeZipStream,
  ZipEntry,
  ZipOutputStream,
} from 'jinflate';
import { needing } from '../../../tools/shared/programs.js';
import { acceptedAs, readByOthers, READERS } from '../../../tools/zip-readers/index.js';
import { bytesOf, collect, entryWith, inPieces, NOISE, TEXT } from './support.js';

const FILES = [
  ['text.txt', Buffer.from(TEXT.repeat(30))],
  ['folder/', Buffer.alloc(0)],
  ['folder/noise.bin', NOISE],
  ['empty', Buffer.alloc(0)],
  ['résumé 日本語 😀.txt', Buffer.from('hello')],
];
const listed = (files) =>
  files.map(([name, data]) => ({ name: `${name}`, size: data.length, crc: data.length && crc32(data) }));

function byClass(files, level, open = (out) => new ZipOutputStream(out)) {
  const out = new ByteArrayOutputStream();
  const zip = open(out);
  zip.setLevel(level);
  zip.setComment('A comment');
  for (const [name, data] of files) {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(data);
  }
  zip.close();
  return out.toByteArray();
}

const byStream = (wrap, options?) =>
  bytesOf(
    writeZipStream(
      FILES.map(([name, data]) => [name, wrap(data)]),
      options,
    ),
  );

needing(describe, ...READERS)('unzip, 7z, Python and the JDK', () => {
  let folder;
  beforeAll(() => (folder = mkdtempSync(path.join(tmpdir(), 'jinflate-zip-'))));
  afterAll(() => rmSync(folder, { recursive: true }));

  const save = (archive, i) => {
    const file = path.join(folder, `${i}.zip`);
    writeFileSync(file, archive);
    return file;
  };

  it('read what each writer writes', async () => {
    const times = { setLastModifiedTime: new Date(2050, 1), setLastAccessTime: new Date(2020, 1), setComment: 'é' };
    const archives = [
      ...[0, 1, 6, 9].map((level) => writeZip(FILES, { level })),
      writeZip(FILES.map(([name, data]) => [entryWith(name, times), data])),
      ...[0, 6].map((level) => byClass(FILES, level)),
      await byStream(inPieces),
      await byStream(inPieces, { level: 0 }),
      await byStream((data) => new Blob([data])),
      await byStream((data) => new Blob([data]).stream()),
      await byStream((data) => Readable.from([data]), { comment: 'Built' }),
      await bytesOf(
        writeZipStream(FILES.map(([name, data]) => [entryWith(name, { setSize: 2 ** 32 }), inPieces(data)])),
      ),
    ];
    const jar = byClass(FILES, 6, (out) => new JarOutputStream(out, new Manifest()));
    expect(readByOthers([...archives, jar].map(save))).toEqual([
      ...archives.map(() => acceptedAs(listed(FILES))),
      acceptedAs(listed([['META-INF/MANIFEST.MF', '\r\n'], ...FILES])),
    ]);
  });

  it('read 70,000 entries', () => {
    const files = Array.from({ length: 70_000 }, (_, i) => [`${i}`, `${i % 7}`]);
    // The built package, in a process of its own, is ten times as quick as the source under coverage.
    const program = "process.stdout.write(require('jinflate').writeZip(JSON.parse(require('fs').readFileSync(0))))";
    const options = { cwd: __dirname, input: JSON.stringify(files), maxBuffer: Infinity };
    const [verdicts] = readByOthers([save(execFileSync(process.execPath, ['-e', program], options), 0)]);
    // As text, because Jest compares so many objects slowly.
    expect(JSON.stringify(verdicts) === JSON.stringify(acceptedAs(listed(files)))).toBe(true);
  });

  it('refuse what a failed writeZipStream has written', async () => {
    const failure = new Error('The disk has gone');
    async function* thenFail(values) {
      yield* values;
      throw failure;
    }
    const storedZip = [entryWith('inner.zip', { setMethod: ZipEntry.STORED }), writeZip(FILES)];
    const stored = entryWith('stored', { setMethod: ZipEntry.STORED, setSize: 9, setCrc: 0xcbf43926 });
    const results = await Promise.all(
      [
        thenFail(FILES),
        thenFail([storedZip]),
        [storedZip, ['cut', thenFail([NOISE])]],
        [storedZip, [stored, thenFail(['1234'])]],
        [[stored, thenFail(['123456789'])]],
      ].map((files) => collect(writeZipStream(files))),
    );
    expect(results.map(({ error }) => error)).toEqual(results.map(() => failure));
    const verdicts = readByOthers(results.map(({ bytes }, i) => save(bytes, i)));
    expect(verdicts.map(Object.values)).toEqual(results.map(() => Array(5).fill('refused')));
  });

  it('find the modes, links and local times', () => {
    const time = new Date(2024, 6, 1, 13, 5, 10);
    const archive = writeZip([
      [entryWith('run.sh', { setUnixMode: 0o100750, setTime: time.getTime() }), TEXT],
      [entryWith('link', { setUnixMode: 0o120777 }), 'run.sh'],
    ]);
    execFileSync('unzip', ['-q', save(archive, 0)], { cwd: folder });
    const { mode, mtimeMs } = lstatSync(path.join(folder, 'run.sh'));
    expect([mode, mtimeMs]).toEqual([0o100750, time.getTime()]);
    expect(readlinkSync(path.join(folder, 'link'))).toBe('run.sh');
  });
});
