import { execFileSync } from 'node:child_process';
import path from 'node:path';

it('frees what a program has let go of, and nothing that it may still use', () => {
  const output = execFileSync(process.execPath, ['--expose-gc', path.join(__dirname, 'unreachable.mjs')]);
  expect(JSON.parse(output.toString())).toEqual({
    readLine: 'lets go',
    readAllLines: 'lets go',
    closedReader: 'lets go',
    closedTransfer: 'lets go',
    lostFile: 'closed',
    sharedDescriptor: 'open',
    givenDescriptor: 'open',
    reusedDescriptor: 'open',
  });
});
