import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { runExample, temporaryFolder } from './run-example.js';

const folder = temporaryFolder();

/** The bare environment keeps out the user's settings, and the repository of a hook that runs the tests. */
const git = (args, input = '') =>
  execFileSync('git', args, { cwd: folder, input, encoding: 'utf8', env: { PATH: process.env.PATH } }).trim();

describe('examples/git-pack.ts', () => {
  let ids;
  beforeAll(() => {
    git(['init', '--quiet', '--bare']);
    const text = Array.from({ length: 30_000 }, (_, i) => (i * i) % 9973).join('\n');
    const blobs = ['', 'small', text, `${text} and more`, text.slice(500)].map((content) =>
      git(['hash-object', '-w', '--stdin'], content),
    );
    ids = [...blobs, git(['mktree'], blobs.map((id, i) => `100644 blob ${id}\tfile${i}\n`).join(''))];
  });

  it.each([
    ['ofs-delta', ['--delta-base-offset']],
    ['ref-delta', []],
  ])('agrees with git verify-pack on a pack with %s objects', (deltaType, flags) => {
    const name = git(['pack-objects', '--quiet', ...flags, deltaType], `${ids.join('\n')}\n`);
    const pack = join(folder, `${deltaType}-${name}.pack`);
    const expected = git(['verify-pack', '--verbose', pack])
      .split('\n')
      .slice(0, ids.length)
      .map((line) => {
        const [id, type, size, sizeInPack, offset, depth] = line.split(/ +/);
        return [offset, depth ? deltaType : type, size, sizeInPack, depth ? '-' : id].join(' ');
      });
    expect(expected.join()).toContain(deltaType);
    expect(runExample('git-pack.ts', pack)).toMatchObject({ status: 0, lines: expected });
  });
});
