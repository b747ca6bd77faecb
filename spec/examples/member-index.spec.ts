import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { runExample, temporaryFolder } from './run-example.js';

const folder = temporaryFolder();

/** A gzip member whose extra field gives its length less one (the SAM specification, §4.1). */
function bgzfBlock(data) {
  const header = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
  const block = Buffer.concat([header, gzipSync(data).subarray(10)]);
  block.writeUInt16LE(block.length - 1, header.length - 2);
  return block;
}

describe('examples/member-index.ts', () => {
  const data = Buffer.from(Array.from({ length: 40_000 }, (_, i) => i).join());
  const cuts = [0, 60_000, 120_000, 180_000, data.length, data.length]; // BGZF ends with an empty block.
  const blocks = cuts.slice(1).map((end, i) => bgzfBlock(data.subarray(cuts[i], end)));
  const index = blocks.map((_, i) =>
    JSON.stringify({ offset: Buffer.concat(blocks.slice(0, i)).length, start: cuts[i], length: cuts[i + 1] - cuts[i] }),
  );
  const [file, indexFile] = [join(folder, 'data.bgz'), join(folder, 'data.index')];

  it('finds every member of a BGZF file', () => {
    writeFileSync(file, Buffer.concat(blocks));
    expect(runExample('member-index.ts', 'index', file)).toMatchObject({ status: 0, lines: index });
  });

  it('reads a range across two members when all the others are destroyed', () => {
    writeFileSync(
      file,
      Buffer.concat(blocks.map((block, i) => (i === 1 || i === 2 ? block : Buffer.alloc(block.length)))),
    );
    writeFileSync(indexFile, index.join('\n'));
    const { status, stdout } = runExample('member-index.ts', 'read', file, indexFile, '100000', '50000');
    expect([status, Buffer.compare(stdout, data.subarray(100_000, 150_000))]).toEqual([0, 0]);
  });
});
