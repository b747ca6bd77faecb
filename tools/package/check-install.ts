// Installs the package outside the checkout, and uses it as a user would: from the tarball, and with `--git` also from
// a git URL of the last commit.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';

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

/** Declarations must compile for a user who checks libraries too. */
const TYPED_PROGRAM = `
  import { type ByteArray, GZIPInputStream } from 'jinflate';
  import { FileInputStream } from 'jinflate/node';
  class Ported extends GZIPInputStream {
    protected override readRange(b: ByteArray, off: number, len: number): number {
      return this.eos ? -1 : super.readRange(b, off, len);
    }
  }
  using stream = new Ported(new FileInputStream('file.gz'));`;

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function checkInstall(folder: string, source: string): void {
  mkdirSync(folder);
  writeFileSync(path.join(folder, 'package.json'), '{}');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', source);
  for (const [name, program] of Object.entries(PROGRAMS)) {
    writeFileSync(path.join(folder, name), program);
    assert.equal(run(folder, process.execPath, name, SAMPLE), EXPECTED);
  }
  const bin = (name: string): string => path.join(folder, 'node_modules/.bin', name);
  assert.equal(run(folder, bin('jinflate'), '-c', SAMPLE), EXPECTED);
  const report = run(folder, bin('jinflate-conformance'), '--only', 'bgzf', '--', bin('jinflate'), '-c');
  assert.match(report, /[1-9]\d* passed, 0 failed/);

  writeFileSync(path.join(folder, 'typed.mts'), TYPED_PROGRAM);
  const types = ['--typeRoots', path.resolve('node_modules/@types'), '--types', 'node'];
  const flags = ['--noEmit', '--strict', '--module', 'node20', '--target', 'es2022', ...types];
  execFileSync(path.resolve('node_modules/.bin/tsc'), [...flags, 'typed.mts'], { cwd: folder, stdio: 'inherit' });
  console.log(`Installed from ${source}: import, require, the types and both commands work`);
}

const scratch = mkdtempSync(path.join(tmpdir(), 'jinflate-install-'));
try {
  const tarball = run('.', 'npm', 'pack', '--silent', '--pack-destination', scratch).trim();
  checkInstall(path.join(scratch, 'tarball'), path.join(scratch, tarball));
  if (process.argv.includes('--git')) checkInstall(path.join(scratch, 'git'), `git+${pathToFileURL('.').href}`);
} finally {
  rmSync(scratch, { recursive: true });
}
