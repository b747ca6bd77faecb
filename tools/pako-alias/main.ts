// npm run test:pako-alias
//
// Follows the recipes of docs/embedding.md in a project outside the checkout, with packages that import pako. Their jobs
// must run on our codecs, and other programs must accept what they write.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUNDLERS } from './bundlers.js';

const ROOT = path.join(__dirname, '../..');
const DEPENDENTS = ['jszip', 'pdf-lib', 'isomorphic-git'];
const TEXT = readFileSync(path.join(ROOT, 'docs/porting.md'), 'utf8').repeat(8);
const BOTH = ['decoder', 'encoder'];
const ALL_REACHED = { imports: BOTH, JSZip: BOTH, 'pdf-lib': BOTH, 'isomorphic-git': BOTH };

/** The page's code blocks whose first line names a file, without that line. */
const RECIPES = Object.fromEntries(
  [
    ...readFileSync(path.join(ROOT, 'docs/embedding.md'), 'utf8').matchAll(/^```\w+\n\/\/ ([\w./]+).*\n([^]*?)^```/gm),
  ].map(([, file, content]) => [file, content]),
);

const project = mkdtempSync(path.join(tmpdir(), 'jinflate-alias-'));
const inProject = (file: string): string => path.join(project, file);

function run(command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd: project, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function write(file: string, content: string): void {
  mkdirSync(path.dirname(inProject(file)), { recursive: true });
  writeFileSync(inProject(file), content);
}

function install(manifest: object): void {
  for (const old of ['node_modules', 'package-lock.json']) rmSync(inProject(old), { recursive: true, force: true });
  write('package.json', JSON.stringify(manifest));
  run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', '--ignore-scripts', '--loglevel=error');
}

/** What the jobs read: a text, zip's archive of it, and git's pack of three commits. */
function makeInputs(): void {
  write('text.txt', TEXT);
  run('zip', '-q', 'text.zip', 'text.txt');
  const git = (...args: string[]): string =>
    run('git', '-C', 'origin', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);
  run('git', 'init', '-q', 'origin');
  for (const length of [1000, TEXT.length / 2, TEXT.length]) {
    write('origin/text.txt', TEXT.slice(0, length));
    git('add', '.');
    git('commit', '-qm', `${length} characters`);
  }
  write('head.txt', git('rev-parse', 'HEAD'));
  const hash = git('pack-objects', '-q', '--all', '../pack').trim();
  cpSync(inProject(`pack-${hash}.pack`), inProject('history.pack'));
}

function checkJobs(title: string, program: string, expected: Record<string, string[]>): void {
  const folder = mkdtempSync(inProject('output-'));
  assert.deepEqual(JSON.parse(run(process.execPath, 'run.mjs', program, folder)), expected, `${title}: whose code ran`);

  assert.equal(run('gzip', '-dc', `${folder}/text.gz`), TEXT);
  assert.equal(run('unzip', '-p', `${folder}/copy.zip`, 'copy.txt'), TEXT);
  assert.equal(run('pdftotext', `${folder}/hello.pdf`, '-').trim(), 'Hello from a PDF');
  const git = (...args: string[]): string => run('git', '-C', `${folder}/repository`, ...args);
  git('fsck', '--strict', '--full', '--no-progress');
  assert.equal(git('show', 'HEAD:text.txt'), `${TEXT}One more line\n`);
  assert.equal(git('rev-list', '--count', 'HEAD').trim(), '4');

  const reached = Object.keys(expected).filter((job) => expected[job].length > 0);
  console.log(`${title}: the outputs are right, and jinflate ran in ${reached.join(', ') || 'no job'}`);
}

async function checkBundlers(): Promise<void> {
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    const file = `${name.toLowerCase()}.config.mjs`;
    write(file, RECIPES[file]);
    const recipe = ((await import(pathToFileURL(inProject(file)).href)) as { default: object }).default;
    for (const platform of ['node', 'browser'] as const) {
      const output = inProject(`${name}-${platform}/bundle.cjs`);
      await bundle({ recipe, project, entry: inProject('jobs.mjs'), platform, output });
      checkJobs(`${name}, for ${platform}`, output, platform === 'node' ? ALL_REACHED : { ...ALL_REACHED, JSZip: [] });
    }
  }
}

/** `types` is the file that `pako` is to mean, if not the installed package. */
function checkTypes(title: string, types?: string): void {
  const files = ['typed.mts', 'typed.cts'];
  for (const file of files) cpSync(inProject('typed.ts.txt'), inProject(file));
  const strictness = { strict: true, exactOptionalPropertyTypes: true, skipDefaultLibCheck: true, noEmit: true };
  const compilerOptions = { ...strictness, module: 'node16', target: 'es2022', paths: types && { pako: [types] } };
  write('tsconfig.json', JSON.stringify({ files, compilerOptions }));
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: project, stdio: 'inherit' });
  console.log(`A program that was written for @types/pako compiles with ${title}`);
}

async function main(): Promise<void> {
  cpSync(path.join(__dirname, 'project'), project, { recursive: true });
  makeInputs();
  const tarball = run('npm', 'pack', '--silent', '--ignore-scripts', ROOT).trim();
  const versionOf = (name: string): string =>
    (JSON.parse(readFileSync(path.join(ROOT, 'node_modules', name, 'package.json'), 'utf8')) as { version: string })
      .version;
  const dependencies = {
    jinflate: `file:${tarball}`,
    ...Object.fromEntries(DEPENDENTS.map((name) => [name, versionOf(name)])),
  };

  install({ dependencies });
  const control = inProject('control.cjs');
  await BUNDLERS.esbuild({ recipe: {}, project, entry: inProject('jobs.mjs'), platform: 'node', output: control });
  checkJobs('With no alias', control, { imports: [], JSZip: [], 'pdf-lib': [], 'isomorphic-git': [] });
  await checkBundlers();
  checkTypes('@types/pako', path.join(ROOT, 'node_modules/@types/pako/index.d.ts'));

  for (const file of ['package.json', 'index.js', 'index.d.ts']) write(`pako/${file}`, RECIPES[`pako/${file}`]);
  const additions = JSON.parse(RECIPES['package.json']) as { dependencies: object };
  install({ ...additions, dependencies: { ...dependencies, ...additions.dependencies } });
  run('npm', 'ls', 'pako');
  checkJobs("npm's overrides", 'jobs.mjs', ALL_REACHED);
  checkTypes('the local package');
  write('typed.ts.txt', readFileSync(inProject('typed.ts.txt'), 'utf8').replaceAll("'pako'", "'jinflate/pako'"));
  checkTypes('jinflate/pako in place of pako');
}

void main().finally(() => rmSync(project, { recursive: true }));
