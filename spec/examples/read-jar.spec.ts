import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildZip } from '../../tools/shared/builder/zip.js';
import { runExample, temporaryFolder } from './run-example.js';

const file = join(temporaryFolder(), 'library.jar');
const lineOf = ({ name, plain }) => `${createHash('sha256').update(plain).digest('hex')} ${plain.length} ${name}`;

function run(entries, ...args) {
  writeFileSync(file, buildZip(entries));
  return runExample('read-jar.ts', file, ...args);
}

describe('examples/read-jar.ts', () => {
  it('prints the hashes of the files that were packed, and the main attributes', () => {
    const manifest = { name: 'META-INF/MANIFEST.MF', plain: 'Manifest-Version: 1.0\r\nMain-Class: a.Ma\r\n in\r\n' };
    const code = { name: 'a/Main.class', plain: 'code'.repeat(999), descriptor: 'signed' };
    const odd = { name: 'x\x1b[2J', plain: 'stored', method: 0 };
    const lines = [
      lineOf(manifest),
      '  Manifest-Version: 1.0',
      '  Main-Class: a.Main',
      lineOf(code),
      lineOf({ ...odd, name: 'x?[2J' }),
    ];
    expect(run([{ name: 'META-INF/' }, manifest, code, odd])).toMatchObject({ status: 0, lines });
  });

  const small = { name: 'small', plain: Buffer.alloc(600) };
  it.each([
    ['one entry that understates its size', { name: 'bomb', plain: Buffer.alloc(1_000_000), size: 1 }],
    ['entries that are each within the limit', { ...small, name: 'second' }],
  ])('stops at a bomb made of %s', (_, entry) => {
    const stderr = expect.stringContaining('OutputLimitException');
    expect(run([small, entry], '1000')).toMatchObject({ status: 1, lines: [lineOf(small)], stderr });
  });
});
