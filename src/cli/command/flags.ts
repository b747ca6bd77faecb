// The flags: their names, their help, and what each does to the options.
import type { ByteString } from './byte-string.js';
import type { Action, Options } from './options.js';
import { UsageError } from './problems.js';

/** When the flags ask for several actions, the later in this list wins. */
const PRECEDENCE: Action[] = ['decompress', 'test', 'list', 'members', 'license', 'version', 'help'];
const FORMATS = ['gzip', 'deflate', 'deflate-raw', 'auto'] as const;
/** gzip's own limit. */
const MAX_SUFFIX_LENGTH = 30;

export interface Flag {
  /** Its spellings. The help shows the first short one and the first long one. */
  names: string[];
  /** What the help calls its value, if it takes one. */
  value?: string;
  help?: string;
  /** An abbreviation that fits another flag too means that one, as it does in gzip and did in earlier releases. */
  yields?: boolean;
  apply(options: Options, value: ByteString): void;
}

function ask(action: Action): Flag['apply'] {
  return (options) => {
    if (PRECEDENCE.indexOf(action) > PRECEDENCE.indexOf(options.action)) options.action = action;
  };
}

function set<Key extends keyof Options>(key: Key, value: Options[Key]): Flag['apply'] {
  return (options) => (options[key] = value);
}

function useHeader(isUsed: boolean): Flag['apply'] {
  return (options) => (options.usesName = options.usesTime = isUsed);
}

function checkBits(_options: Options, text: string): void {
  if (!/^\d+$/.test(text)) throw new UsageError(`invalid number of bits '${text}'`);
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

const FLAGS: Flag[] = [
  {
    names: ['-c', '--stdout', '--to-stdout'],
    help: 'write to standard output, and keep files',
    apply: set('toStdout', true),
  },
  { names: ['-d', '--decompress', '--uncompress'], help: 'decompress, which it always does', apply() {} },
  { names: ['-f', '--force'], help: 'overwrite, take links; with -c, copy plain data', apply: set('force', true) },
  { names: ['-k', '--keep'], help: 'keep the compressed files', apply: set('keep', true) },
  { names: ['-l', '--list'], help: 'list sizes and names', apply: ask('list') },
  { names: ['-n', '--no-name'], help: 'ignore the stored name and time (default)', apply: useHeader(false) },
  { names: ['-N', '--name'], help: 'use the stored name and time', apply: useHeader(true) },
  { names: ['-q', '--quiet', '--silent'], help: 'show no warnings or progress', apply: set('verbosity', 'quiet') },
  { names: ['-r', '--recursive'], help: 'go through directories', apply: set('recursive', true) },
  {
    names: ['-S', '--suffix'],
    value: 'SUFFIX',
    help: 'take SUFFIX as well as .gz, .tgz and .z',
    apply: (options, value) => (options.suffix = parseSuffix(value)),
  },
  { names: ['-t', '--test'], help: 'check the files, and write nothing', apply: ask('test') },
  { names: ['-v', '--verbose'], help: 'report on each file', apply: set('verbosity', 'verbose') },
  {
    names: ['--format'],
    yields: true,
    value: 'FORMAT',
    help: 'gzip (default), deflate (zlib), deflate-raw or auto',
    apply: (options, value) => (options.format = parseFormat(value)),
  },
  {
    names: ['--max-output'],
    value: 'SIZE',
    help: 'fail a file that holds more than SIZE, such as 500M',
    apply: (options, value) => (options.maxOutputBytes = parseSize(value)),
  },
  { names: ['--members'], help: 'print a line of JSON for each gzip member', apply: ask('members') },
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
  // gunzip takes these too, and they change nothing here.
  { names: [...'123456789'].map((level) => `-${level}`), apply() {} },
  { names: ['--fast', '--best', '--rsyncable', '--synchronous'], apply() {} },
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
  const lines = FLAGS.filter(({ help }) => help).map(({ names, value, help }) => {
    const spellings = names[0].startsWith('--') ? `    ${names[0]}` : `${names[0]}, ${names[1]}`;
    return `  ${`${spellings} ${value ?? ''}`.padEnd(23)}${help}`;
  });
  return `Usage: jinflate [OPTION]... [FILE]...
Replace each FILE.gz with FILE, as gunzip does. With no FILE, or when FILE is -,
decompress standard input to standard output.

${lines.join('\n')}

Exit status: 0 for success, 1 after an error, 2 after a warning.
`;
}
