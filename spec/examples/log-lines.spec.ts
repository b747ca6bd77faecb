import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { runExample, temporaryFolder } from './run-example.js';

const file = join(temporaryFolder(), 'server.log.gz');

describe('examples/log-lines.ts', () => {
  const lines = Array.from({ length: 5000 }, (_, i) => `${i % 97 === 0 ? 'ERROR' : 'INFO'} café 😀 ${i}`);
  const log = Buffer.from(`${lines.join('\r\n')}\r\n`);
  const cut = log.indexOf('😀', 50_000) + 2;
  const members = Buffer.concat([gzipSync(log.subarray(0, cut)), gzipSync(log.subarray(cut))]);
  const matches = lines.map((line, i) => `${i + 1}:${line}`).filter((line) => line.includes('ERROR'));

  it('finds the lines of a log whose members split a character', () => {
    writeFileSync(file, members);
    expect(runExample('log-lines.ts', file, 'ERROR')).toMatchObject({ status: 0, lines: matches });
  });

  it('prints what it can and fails when the last member is cut short', () => {
    writeFileSync(file, Buffer.concat([members, members.subarray(0, 5)]));
    const stderr = expect.stringContaining('EOFException');
    expect(runExample('log-lines.ts', file, 'ERROR')).toMatchObject({ status: 1, lines: matches, stderr });
  });
});
