import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { findProgram, needing } from '../../../tools/shared/programs.js';
import { run, scratch, shell } from '../harness.js';

const PARSER = `import json, sys, xml.etree.ElementTree as tree
suite = tree.parse(sys.argv[1]).find("testsuite")
cases = {case.get("name"): [[part.tag, part.text] for part in case] for case in suite.iter("testcase")}
print(json.dumps({**suite.attrib, "cases": cases}))`;

describe('--junit', () => {
  needing(it, findProgram('python3'))('writes XML that Python reads, whatever the decoder says', async () => {
    const [xml, known] = [path.join(scratch, 'new/report.xml'), path.join(scratch, 'known.txt')];
    writeFileSync(known, 'zlib/adler-long\nzlib/method-7');
    const only = ['adler-long', 'level-0', 'method-7', 'trailing-byte', 'dictionary-whole'].map((id) => `--only=${id}`);
    const script = String.raw`printf '</a>&"]]>\000\001\377\357\277\276' >&2; exit 1`;
    await run(['--format', 'deflate', '--junit', xml, '--known', known, ...only, ...shell(script)]);
    expect(JSON.parse(execFileSync('python3', ['-c', PARSER, xml]).toString())).toMatchObject({
      tests: '6',
      failures: '2',
      skipped: '2',
      cases: {
        'zlib/adler-long': [['skipped', null]],
        'zlib/dictionary-whole': [['skipped', null]],
        'zlib/level-0': [['failure', expect.stringContaining('it said: </a>&"]]>\\x00\\x01\ufffd\\ufffe')]],
        'zlib/method-7': [['failure', null]],
        'zlib/trailing-byte': [['system-out', 'rejected']],
      },
    });
  });

  it('still prints the report if the file cannot be written', async () => {
    expect(await run(['--junit', scratch, '--only', 'members-two', '--', 'true'])).toEqual({
      status: 2,
      stdout: expect.stringContaining('0 passed, 1 failed'),
      stderr: `jinflate-conformance: cannot write ${scratch}: Is a directory\n`,
    });
  });
});
