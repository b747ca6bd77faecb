import fs from 'node:fs';
import { helpText } from '../../src/cli/flags.js';
import { parseOptions } from '../../src/cli/parse-options.js';
import { create, GZ, jinflate, LICENSE, shown, tree, useEmptyFolder } from './harness.js';

const parse = (line) => parseOptions(line.split(' '));

useEmptyFolder();

describe('the command line', () => {
  it.each([
    ['-dcf', { toStdout: true, force: true }],
    ['--to-stdout --uncompress --silent', { toStdout: true, verbosity: 'quiet' }],
    ['--keep --recursive --name --verbose', { keep: true, recursive: true, usesName: true, verbosity: 'verbose' }],
    ['-Nn -vq', { usesName: false, verbosity: 'quiet' }],
    ['-tc', { action: 'test' }],
    ['-lt', { action: 'list' }],
    ['-kS.x a', { keep: true, suffix: '.x', paths: ['a'] }],
    ['-S -z', { suffix: '-z', paths: [] }],
    ['--suffix=a=b', { suffix: 'a=b' }],
    ['--suf .x --std', { suffix: '.x', toStdout: true }],
    ['a -k - b', { keep: true, paths: ['a', '-', 'b'] }],
    ['a -- -k --', { keep: false, paths: ['a', '-k', '--'] }],
    ['-9 --best --rsyncable', { action: 'decompress' }],
    ['-a --ascii -b 12 --bits=9 a', { action: 'decompress', paths: ['a'] }],
    ['-dz', { action: 'compress', level: 6, usesName: true, usesTime: true }],
    ['--compress -d', { action: 'decompress', usesName: false, usesTime: false }],
    ['-zt', { action: 'test' }],
    ['--range 1K:2', { action: 'range', range: { start: 1024, end: 1026 } }],
    ['-Nm', { usesName: true, usesTime: false }],
    ['-nM', { usesName: false, usesTime: true }],
    ['-Mn', { usesName: false, usesTime: false }],
    ['--for --st', { force: true, toStdout: true, strict: false }],
    ['--form auto --str', { format: 'auto', strict: true }],
    ['--li --b a', { action: 'list', paths: ['a'] }],
    ['--format=auto --strict', { format: 'auto', strict: true }],
    ['--max-output 0', { maxOutputBytes: 0 }],
    ['--max-output 500M', { maxOutputBytes: 524_288_000 }],
    ['--max-output 1.5kB', { maxOutputBytes: 1536 }],
    ['--max-output 5GiB', { maxOutputBytes: 5_368_709_120 }],
  ])('reads %s', (line, expected) => {
    expect(parse(line)).toMatchObject(expected);
  });

  it.each([
    ['-x', "unknown option '-x'"],
    ['-c-', "unknown option '--'"],
    ['--nothing', "unknown option '--nothing'"],
    ['--m', "option '--m' is ambiguous: --max-output, --members"],
    ['--f', "option '--f' is ambiguous: --force, --fast"],
    ['-z --rsyncable', '--rsyncable is not supported'],
    ['-z --format auto', '-z needs a format to write'],
    ['--index -z', '--index cannot be combined'],
    ['--range 0:1 -t', '--range cannot be combined'],
    ...['5', '1:2:3'].map((range) => [`--range ${range}`, `invalid range '${range}'`]),
    ...['-1:5', '1.5:5', '5:'].map((range) => [`--range ${range}`, 'invalid size']),
    ['-b x', "invalid number of bits 'x'"],
    ['--keep=1', "option '--keep' takes no value"],
    ['-S', "option '-S' needs a value"],
    ['--suffix=', "invalid suffix ''"],
    ['--format zip', "invalid format 'zip'"],
    ...['-1', '1.5', '1e3', 'M', '5X', '99999T'].map((size) => [`--max-output ${size}`, `invalid size '${size}'`]),
  ])('refuses %s before it touches a file', async (line, message) => {
    create({ 'a.gz': GZ });
    expect(await jinflate(`a.gz ${line}`)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
    expect(tree()).toEqual({ 'a.gz': shown(GZ) });
  });

  it('prints the help or the version, whatever else is asked', async () => {
    expect(await jinflate('-h missing')).toEqual({ status: 0, stdout: helpText(), stderr: '' });
    expect(await jinflate('-lV missing')).toEqual({ status: 0, stdout: 'jinflate 1.2.3\n', stderr: '' });
  });

  it('prints the licence', async () => {
    const stdout = `jinflate 1.2.3\n${fs.readFileSync(LICENSE, 'latin1')}`;
    expect(await jinflate('-L missing')).toEqual({ status: 0, stdout, stderr: '' });
  });

  it('has a help that fits in 80 columns', () => {
    expect(helpText()).toContain('  -S, --suffix SUFFIX ');
    expect(helpText()).not.toMatch(/.{81}/);
  });
});
