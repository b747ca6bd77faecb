import { readFileSync } from 'node:fs';
import path from 'node:path';
import { breaksSince } from '../../../tools/api/compatibility.js';

const root = path.join(__dirname, '../../..');
const released = readFileSync(path.join(root, 'tools/api/released.api.md'), 'utf8');

/** Each makes the release promise something that the package does not have. */
const PROMISES = [
  ['an export', 'export class CRC32 ', 'export class GoneClass {}\nexport class CRC32 ', 'GoneClass'],
  ['a method', 'getAdler(): number;', 'goneMethod(): number;', 'goneMethod'],
  ['a protected field', 'protected eos: boolean;', 'protected goneField: boolean;', 'goneField'],
  ['a static field', 'static readonly OPEN_READ', 'static readonly GONE_STATIC', 'GONE_STATIC'],
  ['an option', 'sizeHint?: number;', 'goneOption?: number;', 'OneCallOptions'],
  ['a value of an option', "'lenient' | 'gzip'", "'goneValue' | 'gzip'", 'goneValue'],
  ['a type of result', 'getTotalIn(): number;', 'getTotalIn(): symbol;', 'getTotalIn'],
];

describe('the check of the released API', () => {
  let breaks;
  beforeAll(() => {
    const report = PROMISES.reduce((text, [, from, to]) => text.replace(from, to), released);
    breaks = breaksSince(report, root).join('\n');
  });

  it.each(PROMISES)('finds that %s is gone', (_kind, _from, _to, name) => {
    expect(breaks).toContain(name);
  });
});
