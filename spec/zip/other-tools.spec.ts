import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { readZip, ZipFile } from 'jinflate';
import { findProgram, needing } from '../../tools/shared/programs.js';
import { Random } from '../../tools/shared/random.js';
import { DIRECTORY_READERS, STREAM_READERS } from '../../tools/shared/zip-listings.js';
import { temporaryFolder } from '../examples/run-example.js';
import { TEXT, textOf } from './support.js';

const [zip, sevenZip, jar, python] = [['zip'], ['7zz', '7z'], ['jar'], ['python3']].map((names) =>
  findProgram(...names),
);
const folder = temporaryFolder();
const noise = new Random(1).bytes(50_000);
const FILES = {
  'dir/far-repeats': Buffer.concat([noise, noise, Buffer.alloc(100_000), noise]),
  empty: Buffer.alloc(0),
  'été.txt': Buffer.from(TEXT),
};
const NAMES = Object.keys(FILES);

beforeAll(() => {
  fs.mkdirSync(path.join(folder, 'dir'));
  for (const name of NAMES) fs.writeFileSync(path.join(folder, name), FILES[name]);
  fs.chmodSync(path.join(folder, 'empty'), 0o751);
  fs.symlinkSync('empty', path.join(folder, 'link'));
});

/** What the program writes to `out.zip`, or else to a pipe, where it cannot go back to fill in the sizes. */
function made(program, ...args) {
  const file = path.join(folder, 'out.zip');
  fs.rmSync(file, { force: true });
  const printed = execFileSync(program, args, { cwd: folder, env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  return fs.existsSync(file) ? fs.readFileSync(file) : printed;
}

const STORE_TO_PIPE = `import sys, zipfile
with zipfile.ZipFile(sys.stdout.buffer, 'w') as archive:
    for name in sys.argv[1:]: archive.write(name)`;

describe('an archive made by', () => {
  for (const [name, program, ...args] of [
    ['zip', zip, 'out.zip'],
    ['zip, stored', zip, '-0', 'out.zip'],
    ['zip, to a pipe', zip, '-q', '-'],
    ['zip, stored to a pipe', zip, '-q0', '-'],
    ['zip, as Zip64', zip, '-fz', 'out.zip'],
    ['zip, to be split', zip, '-s', '1m', 'out.zip'],
    ['7z', sevenZip, 'a', '-tzip', 'out.zip'],
    ['7z, as Deflate64', sevenZip, 'a', '-tzip', '-mm=Deflate64', 'out.zip'],
    ['jar', jar, 'cfM', 'out.zip'],
    ['Python, stored to a pipe', python, '-c', STORE_TO_PIPE],
  ]) {
    needing(it, program)(`${name} gives its files to every reader`, async () => {
      const bytes = made(program, ...args, ...NAMES);
      for (const [reader, read] of Object.entries({ ...DIRECTORY_READERS, ...STREAM_READERS })) {
        const { entries, error } = await read(bytes, {}, 5000);
        const same = entries.filter(([name, data]) => FILES[name]?.equals(data)).map(([name]) => name);
        expect([reader, error, same]).toEqual([reader, undefined, NAMES]);
      }
    });
  }

  for (const [name, program, ...args] of [
    ['zip', zip, '-y', 'out.zip'],
    ['7z', sevenZip, 'a', '-tzip', '-snl', 'out.zip'],
  ]) {
    needing(it, program)(`${name} has Unix modes and links`, () => {
      const archive = new ZipFile(made(program, ...args, 'empty', 'link'));
      const [file, link] = archive.entries();
      expect([file.getUnixMode(), file.isSymbolicLink(), link.isSymbolicLink()]).toEqual([0o100751, false, true]);
      expect(textOf(archive.getInputStream(link))).toBe('empty');
    });
  }

  for (const [problem, program, ...args] of [
    ['encrypted', zip, '-P', 'secret', 'out.zip'],
    ['encrypted', sevenZip, 'a', '-tzip', '-psecret', '-mem=AES256', 'out.zip'],
    ['compressed with LZMA', sevenZip, 'a', '-tzip', '-mm=LZMA', 'out.zip'],
  ]) {
    needing(it, program)(`${args.join(' ')} is said to be ${problem}`, () => {
      expect(() => readZip(made(program, ...args, 'été.txt'))).toThrow(`"été.txt" is ${problem}`);
    });
  }
});
