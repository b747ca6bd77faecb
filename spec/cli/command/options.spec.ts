import { helpText, parseOptions } from '../../../src/cli/command/options.js';
import { create, GZ, jinflate, shown, tree, useEmptyFolder } from './harness.js';

const parse = (line) => parseOptions(line.split(' '));

useEmptyFolder();

describe('the command line', () => {
  it.each([
    ['-dcf', { action: 'print', force: true }],
    ['--to-stdout --uncompress --silent', { action: 'print', verbosity: 'quiet' }],
    ['--keep --recursive --name --verbose', { keep: true, recursive: true, restoreName: true, verbosity: 'verbose' }],
    ['-Nn -vq', { restoreName: false, verbosity: 'quiet' }],
    ['-tc', { action: 'test' }],
    ['-lt', { action: 'list' }],
    ['-kS.x a', { keep: true, suffix: '.x', paths: ['a'] }],
    ['-S -z', { suffix: '-z', paths: [] }],
    ['--suffix=a=b', { suffix: 'a=b' }],
    ['--suf .x --std', { suffix: '.x', action: 'print' }],
    ['a -k - b', { keep: true, paths: ['a', '-', 'b'] }],
    ['a -- -k --', { keep: false, paths: ['a', '-k', '--'] }],
    ['-9 --best --rsyncable', { action: 'replace' }],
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
    ['--fo', "option '--fo' is ambiguous: --force, --format"],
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

  it('has a help that fits in 80 columns', () => {
    expect(helpText()).toContain('  -S, --suffix SUFFIX ');
    expect(helpText()).not.toMatch(/.{81}/);
  });
});
