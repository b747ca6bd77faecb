import type { ByteString } from './byte-string.js';
import { findFlag, type Flag } from './flags.js';
import type { Action, GivenOptions, Options } from './options.js';
import { UsageError } from './problems.js';

/** When the flags ask for several of these, the first wins. */
const PRECEDENCE: Action[] = ['help', 'version', 'license', 'index', 'range', 'members', 'list', 'test'];
const SUFFIXES = { gzip: '.gz', deflate: '.zz', 'deflate-raw': '.deflate', auto: '.gz' };

/** Reads a command line as GNU getopt does. Node's `parseArgs` knows no abbreviations, and refuses `-S -z`. */
export function parseOptions(args: readonly ByteString[]): Options {
  const options: GivenOptions = { paths: [], actions: new Set() };
  let next = 0;

  function apply(flag: Flag, name: ByteString, attached: ByteString | undefined): void {
    if (!flag.value && attached !== undefined) throw new UsageError(`option '${name}' takes no value`);
    const value = flag.value ? (attached ?? flag.defaultValue ?? args[next++]) : '';
    if (value === undefined) throw new UsageError(`option '${name}' needs a value`);
    flag.apply(options, value);
  }

  function applyBundle(letters: ByteString): void {
    for (let index = 0; index < letters.length; index++) {
      const name = `-${letters[index]}`;
      const flag = findFlag(name);
      if (flag.value) return apply(flag, name, letters.slice(index + 1) || undefined);
      apply(flag, name, undefined);
    }
  }

  while (next < args.length) {
    const argument = args[next++];
    if (argument === '--') break;
    if (argument.startsWith('--')) {
      const [name, attached] = argument.split(/=(.*)/s);
      apply(findFlag(name), name, attached);
    } else if (argument.startsWith('-') && argument !== '-') {
      applyBundle(argument.slice(1));
    } else {
      options.paths.push(argument);
    }
  }
  options.paths = options.paths.concat(args.slice(next));
  return withDefaults(options);
}

function withDefaults({ actions, compresses, isRsyncable, ...given }: GivenOptions): Options {
  const action = PRECEDENCE.find((each) => actions.has(each)) ?? (compresses ? 'compress' : 'decompress');
  const isCompressing = action === 'compress';
  if ((action === 'index' || action === 'range') && (actions.size > 1 || compresses)) {
    throw new UsageError(`--${action} cannot be combined with another action`);
  }
  if (isCompressing && isRsyncable) throw new UsageError('--rsyncable is not supported');
  if (isCompressing && given.format === 'auto') throw new UsageError('-z needs a format to write, not auto');
  return {
    action,
    toStdout: false,
    force: false,
    keep: false,
    recursive: false,
    usesName: isCompressing,
    usesTime: isCompressing,
    strict: false,
    suffix: SUFFIXES[(isCompressing && given.format) || 'gzip'],
    verbosity: 'normal',
    format: 'gzip',
    level: 6,
    maxOutputBytes: Infinity,
    range: { start: 0, end: Infinity },
    ...given,
  };
}
