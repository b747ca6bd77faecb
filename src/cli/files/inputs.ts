// Which files the command takes, by gzip's rules.
import { closeSync, constants, fstatSync, lstatSync, openSync, readdirSync } from 'node:fs';
import { type ByteString, toBuffer } from '../byte-string.js';
import { decompressedPath, impliedPaths, INDEX_SUFFIX, knownSuffix } from './names.js';
import { type Options, replacesFiles, writesFiles } from '../options.js';
import { whenReady } from '../../node/system-calls.js';
import { codeOf, Failure, Notice, onFile, Refusal } from '../problems.js';
import type { Reporter } from '../reporter.js';
import type { CommitBatch } from './commit-batch.js';
import { type FileStats, isSameFile, statsOfStream } from './stats.js';

const SET_USER_ID = 0o4000n;
const SET_GROUP_ID = 0o2000n;
const STICKY = 0o1000n;

/** An open file to work on. */
export interface Input {
  fd: number;
  name: ByteString;
  stats: FileStats;
  /** The name of its output, unless `-N` finds another. */
  outputName: ByteString;
  isStandardInput: boolean;
}

type OpenFile = Pick<Input, 'fd' | 'name' | 'stats'>;

/** A path to look at, and the directories that led to it. */
interface Visit {
  path: ByteString;
  ancestors: FileStats[];
}

export function standardInput(fd: number): Input {
  const stats = onFile('stdin', () => statsOfStream(fd));
  return { fd, name: 'stdin', stats, outputName: 'stdout', isStandardInput: true };
}

/**
 * The files that one argument stands for. Each is open until the next is asked for. Those that can't be opened, or
 * are not fit for the action, are reported and passed over.
 */
export async function* inputsAt(
  argument: ByteString,
  options: Options,
  reporter: Reporter,
  batch: CommitBatch,
): AsyncGenerator<Input> {
  const pending: Visit[] = [{ path: argument, ancestors: [] }];
  for (let visit = pending.pop(); visit; visit = pending.pop()) {
    await batch.makeWayFor([visit.path, ...impliedPaths(visit.path, options)]);
    let file: OpenFile | undefined;
    try {
      // Only a file that the user named, and that is only read, may be a pipe or a device.
      const mustBeRegular = writesFiles(options) || visit.ancestors.length > 0;
      file = openNamedOrImplied(visit.path, mustBeRegular, options);
      if (file.stats.isDirectory()) {
        if (!options.recursive) throw new Refusal(`${file.name} is a directory -- ignored`);
        // The folder may hold the batch's temporary files, if an earlier argument or a link has led into it.
        if (visit.ancestors.length === 0 || options.force) await batch.settle();
        for (const entry of entriesOf(file, visit.ancestors).reverse()) pending.push(entry);
        continue;
      }
      if (mustBeRegular && !file.stats.isFile()) {
        throw new Refusal(`${file.name} is not a directory or a regular file -- ignored`);
      }
      if (replacesFiles(options)) checkReplaceable(file, options);
      const outputName = outputNameOf(file.name, options);
      if (outputName !== undefined) yield { ...file, outputName, isStandardInput: false };
    } catch (problem) {
      await batch.settle();
      await reporter.report(problem);
    } finally {
      if (file) closeSync(file.fd);
    }
  }
}

function openNamedOrImplied(path: ByteString, mustBeRegular: boolean, options: Options): OpenFile {
  const followsLinks = options.force || !replacesFiles(options);
  // Without O_NONBLOCK, opening a named pipe waits for a writer, even if it is then to be refused.
  const { O_RDONLY, O_NOCTTY, O_NONBLOCK, O_NOFOLLOW } = constants;
  const flags = O_RDONLY | O_NOCTTY | (mustBeRegular ? O_NONBLOCK : 0) | (followsLinks ? 0 : O_NOFOLLOW);
  const missing: unknown[] = [];
  for (const name of [path, ...impliedPaths(path, options)]) {
    try {
      // O_NOFOLLOW closes the gap after this look, but Windows lacks it, and its error also stands for a loop of links.
      if (!followsLinks && onFile(name, () => lstatSync(toBuffer(name))).isSymbolicLink()) {
        throw new Failure(`${name} is a symbolic link; -f follows it`);
      }
      const fd = onFile(name, () => whenReady(() => openSync(toBuffer(name), flags)));
      return { fd, name, stats: onFile(name, () => fstatSync(fd, { bigint: true })) };
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      missing.push(error);
    }
  }
  // As gzip does, ask for `name.gz` when `name` has no suffix.
  throw missing[1] ?? missing[0];
}

/** Lists a directory before any of it is worked on, so that no output is taken for an input. */
function entriesOf({ name, stats }: OpenFile, ancestors: FileStats[]): Visit[] {
  if (ancestors.some((ancestor) => isSameFile(ancestor, stats))) {
    throw new Failure(`${name} leads back to a directory that holds it`);
  }
  const prefix = name.endsWith('/') ? name : `${name}/`;
  const lineage = [...ancestors, stats];
  const entries = onFile(name, () => readdirSync(toBuffer(name), 'latin1'));
  return entries.sort().map((entry) => ({ path: prefix + entry, ancestors: lineage }));
}

function checkReplaceable({ name, stats: { mode, nlink } }: OpenFile, { force }: Options): void {
  if (mode & SET_USER_ID) throw new Refusal(`${name} is set-user-ID on execution -- ignored`);
  if (mode & SET_GROUP_ID) throw new Refusal(`${name} is set-group-ID on execution -- ignored`);
  if (force) return;
  if (mode & STICKY) throw new Refusal(`${name} has the sticky bit set -- ignored`);
  if (nlink > 1n) throw new Refusal(`${name} has ${nlink - 1n} other link${nlink > 2n ? 's' : ''} -- ignored`);
}

/** Returns `undefined` for a file that is passed over in silence, with no effect on the exit status. */
function outputNameOf(name: ByteString, options: Options): ByteString | undefined {
  const { action, toStdout, recursive, verbosity } = options;
  if (toStdout && (action === 'decompress' || action === 'compress')) return 'stdout';
  const suffix = knownSuffix(name, options);
  const isSilent = verbosity === 'quiet' || (recursive && verbosity === 'normal');
  if (action === 'compress') {
    if (!suffix || options.force) return name + options.suffix;
    if (isSilent) return undefined;
    throw new Notice(`${name} already has ${suffix} suffix -- unchanged`);
  }
  if (!suffix && (action === 'decompress' || recursive)) {
    if (isSilent) return undefined;
    throw new Refusal(`${name}: unknown suffix -- ignored`);
  }
  if (action === 'index') return toStdout ? 'stdout' : name + INDEX_SUFFIX;
  return suffix ? decompressedPath(name, suffix) : name;
}
