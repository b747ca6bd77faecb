import { ByteArrayOutputStream, writeZip, writeZipStream, ZipEntry, ZipOutputStream } from 'jinflate';
import { needing } from '../../../tools/shared/programs.js';
import { extract, EXTRACTORS } from '../../../tools/zip-readers/extract.js';
import { bytesOf, entryWith, inPieces, NOISE, TEXT } from './support.js';

/** The archives are written in New York. These zones have no summer time, which 7-Zip takes from the present date. */
const ZONES = [
  ['UTC0', 'Z'],
  ['IST-5:30', '+05:30'],
];

/** Ways to date an entry, and what it then holds: a reading of the local clock, and perhaps an instant. */
const READING = '2024-07-01T13:05:10';
const dated = (reading, setter, toArgument = (date) => date) => {
  const instant = new Date(`${reading}-04:00`);
  return { settings: { [setter]: toArgument(instant) }, reading, instant };
};
const UNDATED = { settings: {}, reading: '1980-01-01T00:00:00' };
const LOCAL = { settings: { setTimeLocal: READING }, reading: READING };
const INSTANT = dated(READING, 'setTime', Number);
const EXACT = dated(READING, 'setLastModifiedTime');
const AFTER_2038 = dated('2040-06-01T08:00:00', 'setTime', Number);

const STORED = { setMethod: ZipEntry.STORED };
const FILES = [
  { name: 'mimetype', data: 'application/epub+zip', time: LOCAL, settings: STORED },
  { name: 'undated', data: TEXT, time: UNDATED },
  { name: 'instant', data: NOISE.subarray(0, 9000), time: INSTANT },
  { name: 'exact', data: '', time: EXACT },
  { name: 'after 2038', data: TEXT, time: AFTER_2038 },
  { name: 'résumé 日本語 😀.txt', data: TEXT, time: INSTANT, mode: '644' },
  { name: 'été/', path: 'été', time: LOCAL, mode: '755' },
  { name: 'été\\from Windows', path: 'été/from Windows', data: 'a', time: LOCAL, mode: '644' },
  { name: 'typed', data: TEXT, time: LOCAL, settings: { setUnixMode: 0o100750 }, mode: '750' },
  { name: 'untyped', data: TEXT, time: LOCAL, settings: { setUnixMode: 0o755 }, mode: '755' },
  { name: 'untyped folder/', path: 'untyped folder', time: LOCAL, settings: { setUnixMode: 0o750 }, mode: '750' },
  { name: 'Windows folder/', path: 'Windows folder', time: LOCAL, settings: { setUnixMode: 0o40666 }, mode: '777' },
  { name: 'no slash', time: INSTANT, settings: { setUnixMode: 0o40700 }, mode: '700' },
  // Its old size makes a stream's header announce Zip64.
  { name: 'once large', data: TEXT, time: LOCAL, settings: { setSize: 2 ** 32 } },
];
/** The Java classes write a mode as it is given, and keep an instant only from `setLastModifiedTime`. */
const JAVA_FILES = FILES.filter(({ name }) => ['exact', 'typed', 'once large'].includes(name));

const pairsOf = (files, wrap = (data) => data) =>
  files.map(({ name, data = '', time, settings }) => [
    entryWith(name, { ...time.settings, ...settings }),
    wrap(Buffer.from(data)),
  ]);

function byClass(files) {
  const out = new ByteArrayOutputStream();
  const zip = new ZipOutputStream(out);
  for (const [entry, data] of pairsOf(files)) {
    zip.putNextEntry(entry);
    zip.write(data);
  }
  zip.close();
  return out.toByteArray();
}

needing(describe, ...EXTRACTORS).each([
  ['writeZip', FILES, (files) => writeZip(pairsOf(files), { comment: 'A comment' })],
  ['writeZipStream', FILES, (files) => bytesOf(writeZipStream(pairsOf(files, inPieces)))],
  ['ZipOutputStream', JAVA_FILES, byClass],
])('the names, modes, times and data of %s', (_, files, write) => {
  let archive;
  beforeAll(async () => (archive = await write(files)));

  it.each(['unzip', '7-Zip', 'bsdtar', 'bsdtar from a pipe', 'Python'])('are extracted by %s', (extractor) => {
    // Modes are in the central directory, which comes too late in a pipe. Python reads only the DOS time.
    const [knowsModes, knowsInstants] = [extractor !== 'bsdtar from a pipe', extractor !== 'Python'];
    for (const [zone, offset] of ZONES) {
      const expected = files.map(({ name, path = name, data, time, mode }) => [
        path,
        {
          mode: (knowsModes && mode) || expect.any(String),
          time: ((knowsInstants && time.instant) || new Date(time.reading + offset)).toISOString(),
          data: data === undefined ? null : Buffer.from(data).toString('hex'),
        },
      ]);
      expect(extract(extractor, archive, zone)).toEqual(Object.fromEntries(expected));
    }
  });
});
