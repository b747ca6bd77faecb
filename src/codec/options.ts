import type { DecodeOptions } from '../inflate/options.js';
import { refuse } from '../io/options.js';

/** Options of the streams that take chunks: `Decompressor`, `InflateStream` and the Node streams. */
export interface StreamOptions extends DecodeOptions {
  /** Let input that is cut short, or empty, end without an error. No checksum has then covered the last output. */
  allowTruncated?: boolean;
}

/** What pako, fflate and `node:zlib` take, and would give another result for. */
interface ForeignOptions {
  out?: unknown;
  to?: unknown;
  toText?: unknown;
  raw?: unknown;
  info?: unknown;
}

/**
 * Refuses what another library would heed, and returns the options or their default. `last` is the argument after
 * them. Numbers and arrays pass, since `list.map(gunzip)` gives those.
 */
export function checkOptions<T extends object>(options: T | null | undefined, format: string, last?: unknown): T {
  const given = (options ?? {}) as T & ForeignOptions;
  refuse(typeof options === 'function' || typeof last === 'function', 'A callback', 'the result');
  refuse(given.out || ArrayBuffer.isView(options), 'out', 'into');
  refuse(given.to === 'string', 'to', 'TextDecoder');
  refuse(given.toText, 'toText', 'TextDecoder');
  refuse(given.raw && format !== 'deflate-raw', 'raw', "inflateRaw or 'deflate-raw'");
  refuse(given.info, 'info', 'decompress');
  return given;
}
