import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { runExample, temporaryFolder } from './run-example.js';

const root = temporaryFolder();
const program = { name: 'bin/run', plain: 'hello', host: 3, mode: 0o104777 };

function extract(entries) {
  const folder = mkdtempSync(join(root, 'case-'));
  writeFileSync(join(folder, 'a.zip'), buildZip(entries));
  const { status, stderr } = runExample('extract-zip.ts', join(folder, 'a.zip'), join(folder, 'out'), '1000');
  return { folder, status, stderr, files: readdirSync(folder, { recursive: true }).sort() };
}

describe('examples/extract-zip.ts', () => {
  it('writes the files and folders, without set-user-ID', () => {
    const { folder, status, files } = extract([{ name: 'empty\\' }, program]);
    expect([status, files]).toEqual([0, ['a.zip', 'out', 'out/bin', 'out/bin/run', 'out/empty']]);
    const file = join(folder, 'out/bin/run');
    expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o7122]).toEqual(['hello', 0o100]);
  });

  it.each([
    [{ name: 'a\\..\\..\\x\x1b' }, 'Unsafe name: a/../../x?'],
    [{ name: 'link', plain: '..', host: 3, mode: 0o120777 }, 'Symbolic link: link'],
    [{ name: 'liar', plain: 'data', size: 1 }, 'invalid entry size (expected 1 but got more bytes)'],
    [{ name: 'file/', plain: 'data' }, "A folder's name on a file: file/"],
    [{ name: 'bomb', plain: '0'.repeat(996) }, 'The entries hold more than 1000 bytes'],
  ])('leaves nothing after bad entry %#', (entry, message) => {
    expect(extract([program, entry])).toMatchObject({ status: 1, stderr: `${message}\n`, files: ['a.zip'] });
  });
});
