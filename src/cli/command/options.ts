import type { Format } from '../../inflate/options.js';
import type { ByteString } from './byte-string.js';
import { findFlag, type Flag } from './flags.js';
import { UsageError } from './problems.js';

export type Verbosity = 'quiet' | 'normal' | 'verbose';

export type Action = 'decompress' | 'test' | 'list' | 'members' | 'license' | 'version' | 'help';

/** What the command line says. */
export interface Options {
  action: Action;
  paths: ByteString[];
  toStdout: boolean;
  force: boolean;
  keep: boolean;
  recursive: boolean;
  /** Whether the name, and the time, in a gzip header are used. */
  usesName: boolean;
  usesTime: boolean;
  strict: boolean;
  suffix: ByteString;
  verbosity: Verbosity;
  format: Format | 'auto';
  maxOutputBytes: number;
}

/** Reads a command line as GNU getopt does. Node's `parseArgs` knows no abbreviations, and refuses `-S -z`. */
export function parseOptions(args: readonly ByteString[]): Options {
  const options: Options = {
    action: 'decompress',
    toStdout: false,
    paths: [],
    force: false,
    keep: false,
    recursive: false,
    usesName: false,
    usesTime: false,
    strict: false,
    suffix: '.gz',
    verbosity: 'normal',
    format: 'gzip',
    maxOutputBytes: Infinity,
  };
  let next = 0;

  function apply(flag: Flag, name: ByteString, attached: ByteString | undefined): void {
    if (!flag.value && attached !== undefined) throw new UsageError(`option '${name}' takes no value`);
    const value = flag.value ? (attached ?? args[next++]) : '';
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
  return options;
}

/** Whether an input that is a file gets a file for its output. */
export function writesFiles({ action, toStdout }: Options): boolean {
  return action === 'decompress' && !toStdout;
}

/** Whether that output takes the input's place, so that gzip's rules for links and special modes apply. */
export function replacesFiles(options: Options): boolean {
  return writesFiles(options);
}
