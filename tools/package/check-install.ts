// Installs the package outside the checkout, and uses it as a user would: from the tarball, and with `--git` also from
// a git URL of the last commit.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { ENTRIES } from './entries.cjs';
import { INSTALL, installPackage, packInto, run } from './install.js';

const SAMPLE = path.resolve('samples/hello.txt.gz');
const EXPECTED = gunzipSync(readFileSync(SAMPLE)).toString();

const PROGRAMS = {
  'import.mjs': `
    import assert from 'node:assert';
    import { createRequire } from 'node:module';
    import { GZIPInputStream, InputStream, IOException } from 'jinflate';
    import { FileInputStream } from 'jinflate/node';
    assert.equal(createRequire(import.meta.url)('jinflate').InputStream, InputStream);
    assert.throws(() => new FileInputStream('missing'), IOException);
    process.stdout.write(new GZIPInputStream(new FileInputStream(process.argv[2])).readAllBytes());`,
  'require.cjs': `process.stdout.write(require('jinflate').gunzip(require('node:fs').readFileSync(process.argv[2])));`,
};

/** The oldest TypeScript that has `using`, the last 5, and the newest. */
const COMPILERS = ['5.2', '5.9', 'latest'];

/** Declarations must compile for a user who checks libraries too. A type that a compiler can't read becomes `any`. */
const TYPED_PROGRAM = `
  ${ENTRIES.map(({ specifier }, i) => `export * as entry${i} from '${specifier}';`).join('\n')}
  import { AsyncGZIPInputStream, type ByteArray, Decompressor, GZIPInputStream, InflateStream } from 'jinflate';
  import { decompress, gunzip, gzip, readZip, writeZip } from 'jinflate';
  import { createGunzip, createGzip, FileInputStream } from 'jinflate/node';
  class Ported extends GZIPInputStream {
    protected override readRange(b: ByteArray, off: number, len: number): number {
      return this.eos ? -1 : super.readRange(b, off, len);
    }
    override readNBytes(len: number): Uint8Array;
    override readNBytes(b: ByteArray, off: number, len: number): number;
    override readNBytes(): Uint8Array | number { return 0; }
  }
  using stream = new Ported(new FileInputStream('file.gz'));

  let [compressor, decoder] = [createGzip(), createGunzip()];
  [compressor, decoder] = [decoder, compressor];

  declare function take<Bytes extends Uint8Array & BlobPart>(bytes: Bytes): 0 extends 1 & Bytes ? 'any' : 'typed';
  declare const z: Uint8Array;
  const results: 'typed'[] = [
    take(gunzip(z)), take(gzip(z).subarray(1)), take(decompress(z).data), take(stream.readAllBytes()),
    take(readZip(z).get('name')!), take(writeZip([])),
    take((await new InflateStream('gzip').readable.getReader().read()).value!),
  ];
  for await (const chunk of new AsyncGZIPInputStream(new Blob([]).stream())) results.push(take(chunk));
  new Decompressor('gzip', (chunk) => results.push(take(chunk)));`;

function checkInstall(folder: string, source: string): void {
  installPackage(folder, source);
  for (const [name, program] of Object.entries(PROGRAMS)) {
    writeFileSync(path.join(folder, name), program);
    assert.equal(run(folder, process.execPath, name, SAMPLE), EXPECTED);
  }
  const bin = (name: string): string => path.join(folder, 'node_modules/.bin', name);
  assert.equal(run(folder, bin('jinflate'), '-c', SAMPLE), EXPECTED);
  const report = run(folder, bin('jinflate-conformance'), '--only', 'bgzf', '--', bin('jinflate'), '-c');
  assert.match(report, /[1-9]\d* passed, 0 failed/);

  console.log(`Installed from ${source}: import, require and both commands work`);
}

/** The compilers are installed beside the package: in the checkout, each would take over node_modules/.bin/tsc. */
function checkTypes(folder: string): void {
  run(folder, 'npm', ...INSTALL, ...COMPILERS.map((version) => `typescript-${version}@npm:typescript@${version}`));
  writeFileSync(path.join(folder, 'typed.mts'), TYPED_PROGRAM);
  const types = ['--typeRoots', path.resolve('node_modules/@types'), '--types', 'node'];
  const flags = ['--noEmit', '--strict', '--skipDefaultLibCheck', '--module', 'node16', '--target', 'es2022', ...types];
  for (const version of COMPILERS) {
    const tsc = `node_modules/typescript-${version}/bin/tsc`;
    execFileSync(process.execPath, [tsc, ...flags, 'typed.mts'], { cwd: folder, stdio: 'inherit' });
    console.log(`The types compile: TypeScript ${run(folder, process.execPath, tsc, '--version').trim()}`);
  }
}

const scratch = mkdtempSync(path.join(tmpdir(), 'jinflate-install-'));
try {
  checkInstall(path.join(scratch, 'tarball'), packInto(scratch));
  checkTypes(path.join(scratch, 'tarball'));
  if (process.argv.includes('--git')) checkInstall(path.join(scratch, 'git'), `git+${pathToFileURL('.').href}`);
} finally {
  rmSync(scratch, { recursive: true });
}
