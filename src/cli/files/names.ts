import { basename } from 'node:path';
import type { ByteString } from '../byte-string.js';
import type { Options } from '../options.js';

export const INDEX_SUFFIX = '.jzi';
const GZIP_SUFFIXES = ['.gz', '.z', '-gz', '-z', '_z', '.tgz', '.taz'];
const TAR_SUFFIXES = ['.tgz', '.taz'];
/** Known as well when `--format` is not `gzip`. */
const DEFLATE_SUFFIXES = ['.zz', '.zlib', '.deflate'];
/** What gzip adds to a name that it does not find, after the suffix of `-S`. */
const IMPLIED_SUFFIXES = ['.gz', '.z', '-z', '.Z'];

/** C0 controls, DEL, and C1 controls in UTF-8. */
const CONTROLS = /[^ -~\x80-\xff]|\xc2[\x80-\x9f]/g;

/** The longest known suffix of `path`, in either case; `undefined` if it has none, or nothing else. */
export function knownSuffix(path: ByteString, { suffix, format }: Options): ByteString | undefined {
  const name = foldCase(basename(path));
  const [longest] = [foldCase(suffix), ...GZIP_SUFFIXES, ...(format === 'gzip' ? [] : DEFLATE_SUFFIXES)]
    .filter((known) => name.length > known.length && name.endsWith(known))
    .sort((a, b) => b.length - a.length);
  return longest && path.slice(-longest.length);
}

/** Only ASCII has a case here: any other byte may be part of a longer character. */
function foldCase(text: ByteString): ByteString {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** `path` without its known `suffix`. */
export function decompressedPath(path: ByteString, suffix: ByteString): ByteString {
  return path.slice(0, -suffix.length) + (TAR_SUFFIXES.includes(foldCase(suffix)) ? '.tar' : '');
}

/** What the user may have meant by `path`, if there is no such file. */
export function impliedPaths(path: ByteString, options: Options): ByteString[] {
  if (options.action === 'compress' || knownSuffix(path, options)) return [];
  return [...new Set([options.suffix, ...IMPLIED_SUFFIXES])].map((suffix) => path + suffix);
}

/** The path of the file `name` in the folder of `path`. It is not normalised, since `link/..` is not `.`. */
export function siblingPath(path: ByteString, name: ByteString): ByteString {
  return path.slice(0, path.length - basename(path).length) + name;
}

/**
 * Where `-N` puts the output that would otherwise go to `path`. The stored name comes from the file, so only its last
 * part counts, and control characters in it become `_`. One that names no file is ignored.
 */
export function restoredPath(path: ByteString, storedName: ByteString | null | undefined): ByteString {
  let name = (storedName ?? '').replace(/^.*[/\\]/s, '').replace(CONTROLS, '_');
  // A colon would name a drive, or a hidden stream of another file.
  if (process.platform === 'win32') name = name.replaceAll(':', '_');
  return /^\.{0,2}$/.test(name) ? path : siblingPath(path, name);
}
