import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildGzipIndex } from '../../src/index.js';
import { runExample, temporaryFolder } from './run-example.js';

const file = join(temporaryFolder(), 'log.gz');

describe('examples/count-lines.ts', () => {
  it('counts each line once, wherever the shares end', async () => {
    // A share for each member. They end inside the text, after a newline, and before one.
    const members = ['a hit\nb h', 'it\nmiss\n', 'c hit', '\nd hit, hit\ne hit'];
    const bytes = Buffer.concat(members.map((text) => gzipSync(text)));
    writeFileSync(file, bytes);
    writeFileSync(`${file}.jzi`, (await buildGzipIndex(bytes, { spacing: 1 })).toBytes());
    expect(runExample('count-lines.ts', file, 'hit', '4')).toMatchObject({ status: 0, lines: ['5'] });
  });
});
