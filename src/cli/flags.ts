// The flags: their names, their help, and what each does to the options.
import { MAX_PASSES, optimal, type OptimalLevel } from '../deflate/optimal/optimal-level.js';
import type { ByteString } from './byte-string.js';
import type { Action, GivenOptions, Options } from './options.js';
import { UsageError } from './problems.js';

const FORMATS = ['gzip', 'deflate', 'deflate-raw', 'auto'] as const;
/** gzip's own limit. */
const MAX_SUFFIX_LENGTH = 30;

export interface Flag {
  /** Its spellings. The help shows the first short one and the first long one. */
  names: string[];
  /** What the help calls its value, if it takes one. */
  value?: string;
  /** What it is when none is given. Such a value can only follow `=`. */
  defaultValue?: string;
  help?: string;
  /** An abbreviation that fits another flag too means that one, as it does in gzip and did in earlier releases. */
  yields?: boolean;
  apply(options: GivenOptions, value: ByteString): void;
}

function ask(action: Action): Flag['apply'] {
  return (options) => options.actions.add(action);
}

function set<Key extends keyof GivenOptions>(key: Key, value: GivenOptions[Key]): Flag['apply'] {
  return (options) => (options[key] = value);
}

function useHeader(isUsed: boolean): Flag['apply'] {
  return (options) => (options.usesName = options.usesTime = isUsed);
}

function checkBits(_options: GivenOptions, text: string): void {
  if (!/^\d+$/.test(text)) throw new UsageError(`invalid number of bits '${text}'`);
}

function parseProcesses(text: string): number {
  if (!/^0*[1-9]\d*$/.test(text)) throw new UsageError(`invalid number of processes '${text}'`);
  return Number(text);
}

function parsePasses(text: string): OptimalLevel {
  if (/^0*[1-9]\d*$/.test(text) && Number(text) <= MAX_PASSES) return optimal(Number(text));
  throw new UsageError(`invalid number of passes '${text}': give 1 to ${MAX_PASSES}`);
}

function parseSuffix(text: ByteString): ByteString {
  if (text === '' || text.length > MAX_SUFFIX_LENGTH) throw new UsageError(`invalid suffix '${text}'`);
  return text;
}

function parseFormat(text: string): Options['format'] {
  const format = FORMATS.find((name) => name === text);
  if (!format) throw new UsageError(`invalid format '${text}': choose one of ${FORMATS.join(', ')}`);
  return format;
}

function parseSize(text: string): number {
  const [, number, unit] = /^(\d+|\d*\.\d+(?=[KMGT]))(?:([KMGT])(?:i?B)?|B)?$/i.exec(text) ?? [];
  const size = Math.floor(Number(number) * 1024 ** (unit ? 'KMGT'.indexOf(unit.toUpperCase()) + 1 : 0));
  if (!Number.isSafeInteger(size)) throw new UsageError(`invalid size '${text}': give bytes, or a size such as 500M`);
  return size;
}

function askForRange(options: GivenOptions, text: string): void {
  const sizes = text.split(':');
  if (sizes.length !== 2) throw new UsageError(`invalid range '${text}': give START:LENGTH, such as 5G:4096`);
  const [start, length] = sizes.map(parseSize);
  options.range = { start, end: start + length };
  options.actions.add('range');
}

const FLAGS: Flag[] = [
  {
    names: ['-c', '--stdout', '--to-stdout'],
    help: 'write to standard output, and keep files',
    apply: set('toStdout', true),
  },
  { names: ['-d', '--decompress', '--uncompress'], help: 'decompress (default)', apply: set('compresses', false) },
  { names: ['-f', '--force'], help: 'overwrite, take links; with -c, copy plain data', apply: set('force', true) },
  { names: ['-k', '--keep'], help: 'keep the input files', apply: set('keep', true) },
  { names: ['-l', '--list'], help: 'list sizes and names', apply: ask('list') },
  { names: ['-n', '--no-name'], help: 'do not restore (default) or save the name and time', apply: useHeader(false) },
  { names: ['-N', '--name'], help: 'restore or save (default) the name and time', apply: useHeader(true) },
  {
    names: ['-p', '--processes'],
    value: 'N',
    help: 'use N cores; the default is all of them',
    apply: (options, value) => (options.processes = parseProcesses(value)),
  },
  { names: ['-q', '--quiet', '--silent'], help: 'show no warnings or progress', apply: set('verbosity', 'quiet') },
  { names: ['-r', '--recursive'], help: 'go through directories', apply: set('recursive', true) },
  {
    names: ['-S', '--suffix'],
    value: 'SUFFIX',
    help: 'take SUFFIX as well as .gz; with -z, write it',
    apply: (options, value) => (options.suffix = parseSuffix(value)),
  },
  { names: ['-t', '--test'], help: 'check the files, and write nothing', apply: ask('test') },
  { names: ['-v', '--verbose'], help: 'report on each file', apply: set('verbosity', 'verbose') },
  { names: ['-z', '--compress'], help: 'compress, as gzip does', apply: set('compresses', true) },
  { names: ['-1', '--fast'], help: 'compress fastest; the default is -6', apply: set('level', 1) },
  ...[2, 3, 4, 5, 6, 7, 8].map((level) => ({ names: [`-${level}`], apply: set('level', level) })),
  { names: ['-9', '--best'], help: 'compress smaller', apply: set('level', 9) },
  {
    names: ['--optimal'],
    value: 'PASSES',
    defaultValue: String(optimal().passes),
    help: 'compress smallest, slowly; 2 passes by default',
    apply: (options, value) => (options.level = parsePasses(value)),
  },
  {
    names: ['--format'],
    yields: true,
    value: 'FORMAT',
    help: 'gzip (default), deflate (zlib), deflate-raw or auto',
    apply: (options, value) => (options.format = parseFormat(value)),
  },
  { names: ['--index'], help: 'write FILE.jzi, an index for --range', apply: ask('index') },
  {
    names: ['--max-output'],
    value: 'SIZE',
    help: 'fail a file that holds more than SIZE, such as 500M',
    apply: (options, value) => (options.maxOutputBytes = parseSize(value)),
  },
  { names: ['--members'], help: 'print a line of JSON for each gzip member', apply: ask('members') },
  {
    names: ['--range'],
    value: 'START:LENGTH',
    help: 'print those decoded bytes, by an index if any',
    apply: askForRange,
  },
  {
    names: ['--strict'],
    help: 'fail a file if any byte follows its compressed data',
    yields: true,
    apply: set('strict', true),
  },
  { names: ['-h', '--help', '-H'], help: 'show this help', apply: ask('help') },
  { names: ['-V', '--version'], help: 'show the version', apply: ask('version') },
  { names: ['-L', '--license'], help: 'show the licence', yields: true, apply: ask('license') },
  { names: ['-m'], apply: set('usesTime', false) },
  { names: ['-M'], apply: set('usesTime', true) },
  { names: ['--rsyncable'], apply: set('isRsyncable', true) },
  // gzip takes these too, and they change nothing here.
  { names: ['--synchronous'], apply() {} },
  { names: ['-a', '--ascii'], apply() {} },
  { names: ['-b', '--bits'], value: 'BITS', yields: true, apply: checkBits },
];

/** Finds a flag by one of its names or, as getopt does, by a start of a long name that no other flag shares. */
export function findFlag(name: ByteString): Flag {
  const exact = FLAGS.find(({ names }) => names.includes(name));
  if (exact) return exact;
  const isAbbreviated = (full: string): boolean => name.length > 2 && full.startsWith(name);
  const fitting = FLAGS.filter(({ names }) => names.some(isAbbreviated));
  const candidates = fitting.every(({ yields }) => yields) ? fitting : fitting.filter(({ yields }) => !yields);
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) throw new UsageError(`unknown option '${name}'`);
  const meanings = candidates.flatMap(({ names }) => names.filter(isAbbreviated));
  throw new UsageError(`option '${name}' is ambiguous: ${meanings.join(', ')}`);
}

export function helpText(): string {
  const lines = FLAGS.filter(({ help }) => help).map(({ names, value, defaultValue, help }) => {
    const spellings = names[0].startsWith('--') ? `    ${names[0]}` : `${names[0]}, ${names[1]}`;
    const operand = defaultValue ? `[=${value}]` : ` ${value ?? ''}`;
    return `  ${`${spellings}${operand}`.padEnd(26)}${help}`;
  });
  return `Usage: jinflate [OPTION]... [FILE]...
Replace each FILE.gz with FILE, as gunzip does, or with -z each FILE with
FILE.gz. With no FILE, or when FILE is -, go from standard input to standard
output.

${lines.join('\n')}

Exit status: 0 for success, 1 after an error, 2 after a warning.
`;
}
