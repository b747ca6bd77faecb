// What only a real process shows. These run the built command.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { constants, gzipSync } from 'node:zlib';
import { version } from '../../package.json';
import { noise } from '../../tools/shared/builder/data.js';
import { bytes, create, GZ, TEXT, tree, useEmptyFolder } from './harness.js';

useEmptyFolder();

const BIN = path.join(__dirname, '../../dist/bin/jinflate.js');
/** 16 MiB of zeros: many writes, and more than a pipe holds. */
const LARGE = bytes(...Array(16).fill(gzipSync(Buffer.alloc(1 << 20))));

function shell(script) {
  const env = { ...process.env, PATH: `${path.dirname(process.execPath)}:${process.env.PATH}`, JINFLATE: BIN };
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script], { env, encoding: 'utf8' });
  return { status, stdout, stderr };
}

function start(...args) {
  const child = spawn(process.execPath, [BIN, ...args]);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  return { child, ending: once(child, 'close').then(([status, signal]) => ({ status, signal, stderr })) };
}

/** Replaces a file, and gets `signal` at its first `call` of `fs`: from itself, so that no timing comes into it. */
function replaceUntil(signal, flags = '-d', files = { 'large.gz': LARGE }, call = 'write') {
  const preload = `
    import fs from 'node:fs';
    const real = fs.${call};
    fs.${call} = (...args) => {
      fs.${call} = real;
      real(...args);
      process.kill(process.pid, '${signal}');
    };`;
  create(files);
  const args = ['--import', `data:text/javascript,${encodeURIComponent(preload)}`, BIN, flags, ...Object.keys(files)];
  return spawnSync('sh', ['-c', 'ulimit -c 0; exec "$@"', 'sh', process.execPath, ...args], { encoding: 'utf8' });
}

describe('the jinflate process', () => {
  it("prints the package's version", () => {
    expect(shell('"$JINFLATE" -V')).toEqual({ status: 0, stdout: `jinflate ${version}\n`, stderr: '' });
  });

  it('serves tar as its decompressor', () => {
    create({ 'd/a': TEXT });
    expect(shell('tar -cf d.tar d && rm -r d').status).toBe(0);
    create({ 'd.tgz': gzipSync(fs.readFileSync('d.tar')) });
    const result = shell('tar --use-compress-program "$JINFLATE" -xf d.tgz && cat d/a');
    expect(result).toEqual({ status: 0, stdout: TEXT, stderr: '' });
  });

  it('serves tar as its compressor, which tar gives -d to read with', () => {
    create({ 'd/a': TEXT });
    const tar = 'tar --use-compress-program "$JINFLATE -z"';
    const result = shell(`${tar} -cf d.tgz d && ${tar} -xOf d.tgz && tar -xzOf d.tgz`);
    expect(result).toEqual({ status: 0, stdout: TEXT + TEXT, stderr: '' });
  });

  it('exits with the status of a warning', () => {
    create({ 'a.gz': bytes(GZ, 'junk') });
    expect(shell('cat a.gz | "$JINFLATE" -q')).toEqual({ status: 2, stdout: TEXT, stderr: '' });
  });

  it('writes what a flush completes while its input is still open', async () => {
    const { child, ending } = start();
    child.stdin.write(gzipSync(TEXT, { finishFlush: constants.Z_SYNC_FLUSH }));
    expect(String(await once(child.stdout, 'data'))).toBe(TEXT);
    child.stdin.end();
    expect((await ending).status).toBe(1);
  });

  it('dies of SIGPIPE, without a word, when its reader goes away', async () => {
    create({ 'large.gz': LARGE });
    const { child, ending } = start('-c', 'large.gz');
    await once(child.stdout, 'readable');
    child.stdout.destroy();
    expect(await ending).toEqual({ status: null, signal: 'SIGPIPE', stderr: '' });
  });

  it.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGXCPU'])(
    'removes its temporary file, and dies, on %s',
    (signal) => {
      expect(replaceUntil(signal)).toMatchObject({ status: null, signal, stderr: '' });
      expect(fs.readdirSync('.')).toEqual(['large.gz']);
    },
  );

  it('leaves the input whole, and nothing under the final name, on SIGKILL', () => {
    expect(replaceUntil('SIGKILL').signal).toBe('SIGKILL');
    expect(fs.readdirSync('.').sort()).toEqual([expect.stringMatching(/^\.jinflate-.*\.tmp$/), 'large.gz']);
    expect(Buffer.compare(fs.readFileSync('large.gz'), LARGE)).toBe(0);
  });

  it.each(['SIGTERM', 'SIGKILL'])('loses nothing on %s while it compresses', (signal) => {
    const data = noise(3 << 20);
    expect(replaceUntil(signal, '-z1', { a: data }).signal).toBe(signal);
    expect(fs.readdirSync('.').filter((name) => signal === 'SIGTERM' || !name.endsWith('.tmp'))).toEqual(['a']);
    expect(Buffer.compare(fs.readFileSync('a'), data)).toBe(0);
  });

  it.each([
    ['fsyncSync', 'a.gz'],
    ['linkSync', 'a'],
  ])('leaves each file of a batch in just one form, on a signal in %s', (call, first) => {
    expect(replaceUntil('SIGTERM', '-d', { 'a.gz': GZ, 'b.gz': GZ, 'c.gz': GZ }, call).signal).toBe('SIGTERM');
    const left = fs.readdirSync('.').sort();
    // A slow machine may end a batch after any file.
    expect(left).toEqual([first, expect.stringMatching(/^b/), expect.stringMatching(/^c/)]);
    for (const name of left) expect(fs.readFileSync(name)).toEqual(Buffer.from(name.endsWith('.gz') ? GZ : TEXT));
  });

  it('dies of SIGINT while it waits for standard input after a file', async () => {
    create({ 'a.gz': GZ });
    const { child, ending } = start('a.gz', '-');
    child.stdin.write(GZ);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect((await ending).signal).toBe('SIGINT');
  });

  it('dies of SIGTERM while its standard error is a full pipe', async () => {
    create({ 'a.gz': GZ, 'b.gz': GZ });
    shell('mkfifo errors');
    const filler = fs.openSync('errors', fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
    expect(() => fs.writeFileSync(filler, Buffer.alloc(1 << 21))).toThrow('EAGAIN');
    const stderr = fs.openSync('errors', 'w');
    const child = spawn(process.execPath, [BIN, '-v', 'a.gz', 'b.gz'], { stdio: ['ignore', 'ignore', stderr] });
    while (fs.existsSync('a.gz')) await sleep(10);
    child.kill('SIGTERM');
    const ending = await Promise.race([once(child, 'exit'), sleep(3000, 'still alive', { ref: false })]);
    child.kill('SIGKILL');
    [filler, stderr].forEach((fd) => fs.closeSync(fd));
    expect(ending).toEqual([null, 'SIGTERM']);
    // Whether b.gz was in the first one's batch is a matter of time. It is either replaced or untouched.
    expect(fs.readdirSync('.').sort()).toEqual(['a', expect.stringMatching(/^b(\.gz)?$/), 'errors']);
  });

  it('keeps the input, and goes on, when the output passes the limit on file size', () => {
    create({ 'large.gz': LARGE, 'a.gz': GZ });
    const result = shell('ulimit -f 100; "$JINFLATE" large.gz a.gz');
    expect(result).toEqual({ status: 1, stdout: '', stderr: 'jinflate: large: File too large\n' });
    expect(fs.readdirSync('.').sort()).toEqual(['a', 'large.gz']);
  });

  (process.platform === 'linux' ? it : it.skip)('keeps the bytes of names that are not UTF-8', () => {
    create({ 'caf\xe9.gz': GZ, 'd/\xff.gz': GZ });
    expect(shell('"$JINFLATE" -r *')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(tree()).toEqual({ 'caf\xe9': TEXT, 'd/\xff': TEXT });
  });
});
