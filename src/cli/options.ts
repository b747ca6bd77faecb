import type { OptimalLevel } from '../deflate/optimal/optimal-level.js';
import type { Format } from '../format/names.js';
import type { ByteString } from './byte-string.js';

export type Verbosity = 'quiet' | 'normal' | 'verbose';

export type Action =
  'decompress' | 'compress' | 'test' | 'list' | 'members' | 'index' | 'range' | 'license' | 'version' | 'help';

/** What the command line says. */
export interface Options {
  action: Action;
  paths: ByteString[];
  toStdout: boolean;
  force: boolean;
  keep: boolean;
  recursive: boolean;
  /** Whether the name, and the time, are saved in a gzip header or restored from it. */
  usesName: boolean;
  usesTime: boolean;
  strict: boolean;
  suffix: ByteString;
  verbosity: Verbosity;
  format: Format | 'auto';
  level: number | OptimalLevel;
  /** How many cores to use. By default, all. */
  processes?: number;
  maxOutputBytes: number;
  range: { start: number; end: number };
}

/** The flags as they were given. What they leave out has a default that may depend on the action. */
export interface GivenOptions extends Partial<Options> {
  paths: ByteString[];
  /** The actions that flags have asked for, other than by `-d` and `-z`. */
  actions: Set<Action>;
  compresses?: boolean;
  isRsyncable?: boolean;
}

/** Whether an input that is a file gets a file for its output. */
export function writesFiles({ action, toStdout }: Options): boolean {
  return !toStdout && (action === 'decompress' || action === 'compress' || action === 'index');
}

/** Whether that output takes the input's place, so that gzip's rules for links and special modes apply. */
export function replacesFiles(options: Options): boolean {
  return writesFiles(options) && options.action !== 'index';
}
