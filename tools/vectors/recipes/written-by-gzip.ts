// Files that gzip(1) wrote itself.
import { mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { concat, littleEndian, noise, prose, range, repeat } from '../../shared/builder/data.js';
import { members } from '../../shared/builder/framing.js';
import type { Stream } from '../../shared/builder/stream.js';
import { runGzip } from '../gzip-program.js';
import { type Recipe, rfc } from './recipe.js';

const { accept } = rfc(1952, '2.2');

const MTIME = 1_000_000_000;

/** Compresses a file with a fixed name and time, so that the header is the same on every run. */
function gzipped(content: Buffer, ...flags: string[]): Stream {
  const folder = mkdtempSync(path.join(tmpdir(), 'jinflate-vectors-'));
  try {
    const file = path.join(folder, 'sample.txt');
    writeFileSync(file, content);
    utimesSync(file, MTIME, MTIME);
    const { status, output, message } = runGzip(['-c', ...flags, file]);
    if (status !== 0) throw new Error(`gzip ${flags.join(' ')} failed: ${message}`);
    return { format: 'gzip', bytes: output, content };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function recipesWrittenByGzip(): Recipe[] {
  const text = prose(7000);
  const short = prose(200);
  const records = concat(
    ...range(0, 999).map((index) => concat(littleEndian(index * index, 4), [index % 7, 0, 0xff, 0])),
  );
  const mixed = concat(prose(20_000, 30), noise(3000), repeat(0, 10_000), records);
  const cases: [name: string, what: string, stream: Stream][] = [
    ...range(1, 9).map((level): [string, string, Stream] => [
      `level-${level}`,
      `Text, by gzip -${level}`,
      gzipped(text, `-${level}`),
    ]),
    ['no-name', 'No name and no time, by gzip -n', gzipped(short, '-n')],
    ['name', 'A name and a time, by gzip -N', gzipped(short, '-N')],
    ['rsyncable', 'Text in many blocks, by gzip --rsyncable', gzipped(prose(40_000, 60), '--rsyncable')],
    ['empty', 'An empty file, by gzip', gzipped(concat())],
    ['one-byte', 'One byte, by gzip', gzipped(concat('x'))],
    ['binary', 'Binary records, by gzip', gzipped(records)],
    ['incompressible', 'Random bytes, which gzip stores', gzipped(noise(3000))],
    ['zeros', '41,281 zeros, by gzip', gzipped(Buffer.alloc(41_281))],
    ['mixed', 'Text, random bytes, zeros and records in one file, by gzip', gzipped(mixed)],
    ['long-text', '150,000 bytes of text, by gzip -9', gzipped(prose(150_000, 60), '-9')],
    [
      'appended',
      'Three files appended by gzip, one of them empty',
      members(gzipped(short), gzipped(concat()), gzipped(text, '-1')),
    ],
  ];
  return cases.map(([name, what, stream]) => accept(`written-${name}`, what, stream));
}
