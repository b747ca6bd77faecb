import type { EncoderSettings } from '../deflate/core/encode-all.js';
import { isLevel, isStrategy, Level, resolveLevel, Strategy } from '../deflate/core/levels.js';
import { addHistory } from '../deflate/core/segment-encoder.js';
import { ZlibFraming } from '../deflate/core/zlib-framing.js';
import { gzipFraming, type GzipHeaderOptions } from '../gzip/gzip-framing.js';
import { toBytes } from '../io/arguments.js';
import { type BinaryData, viewOf } from '../io/bytes.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import { refuse } from '../io/options.js';
import { encodeUtf8 } from '../io/text/encode-utf8.js';

/** Bytes in any form, or a string, which is taken as UTF-8. */
export type PlainData = BinaryData | string;

/** Options for compressing. `null` means the default. */
export interface CompressOptions {
  /** From 1 (fastest) to 9 (smallest), or 0 to store. The default is 6, which -1 also means. */
  level?: number | null;
  /** `Deflater.DEFAULT_STRATEGY`, `FILTERED` or `HUFFMAN_ONLY`. */
  strategy?: number | null;
  /** A preset dictionary, for zlib and raw data. The reader needs the same one. */
  dictionary?: PlainData | null;
  /** The header's fields, for gzip. By default it has none, and no time. */
  header?: GzipHeaderOptions | null;
  /** Only 15: the window is always 32 KiB. */
  windowBits?: 15 | null;
}

/** What pako, fflate and `node:zlib` take, and would give another result for. */
interface ForeignOptions {
  raw?: unknown;
  gzip?: unknown;
  info?: unknown;
  filename?: unknown;
  mtime?: unknown;
}

type OptionsArgument = CompressOptions | null | undefined;

export function dataToBytes(data: PlainData): Uint8Array {
  return typeof data === 'string' ? encodeUtf8(data) : toBytes(data);
}

/** The level from 0 to 9 that an option stands for. */
export function checkLevel(option: CompressOptions['level']): number {
  const level = option ?? Level.Default;
  if (!isLevel(level)) throw new IllegalArgumentException('level must be an integer from -1 to 9');
  return resolveLevel(level);
}

/** Checks what all formats have. `last` is the argument after the options, which `list.map(gzip)` makes an array. */
function commonSettings(given: OptionsArgument, last: unknown): EncoderSettings {
  const options: CompressOptions & ForeignOptions = given ?? {};
  refuse(typeof options === 'function' || typeof last === 'function', 'A callback', 'the result');
  refuse(typeof options !== 'object' && !Array.isArray(last), `A ${typeof options}`, '{ level }');
  refuse((options.windowBits ?? 15) !== 15, 'windowBits', '15, or deflateRaw');
  refuse(options.info, 'info', 'the result');
  refuse(options.filename || options.mtime, 'filename or mtime', 'header');
  const level = checkLevel(options.level);
  const strategy = options.strategy ?? Strategy.Default;
  if (!isStrategy(strategy)) throw new IllegalArgumentException('strategy must be 0, 1 or 2');
  return { level, strategy };
}

// Each format has a function of its own, so that a bundle holds only the framing that it uses.

export function gzipSettings(options: OptionsArgument, last?: unknown): EncoderSettings {
  const settings = commonSettings(options, last);
  refuse(options?.dictionary != null || (options as ForeignOptions)?.raw, 'dictionary or raw', 'deflateRaw');
  settings.framing = gzipFraming(options?.header ?? {});
  return settings;
}

export function rawSettings(options: OptionsArgument, last?: unknown, framing?: ZlibFraming): EncoderSettings {
  const settings = commonSettings(options, last);
  refuse(options?.header != null || (options as ForeignOptions)?.gzip, 'header or gzip', 'gzip');
  if (options?.dictionary == null) return { ...settings, framing };
  const dictionary = viewOf(dataToBytes(options.dictionary));
  framing?.addDictionary(dictionary);
  return { ...settings, framing, prime: (encoder) => addHistory(encoder, dictionary) };
}

export function zlibSettings(options: OptionsArgument, last?: unknown): EncoderSettings {
  refuse((options as ForeignOptions)?.raw, 'raw', 'deflateRaw');
  return rawSettings(options, last, new ZlibFraming());
}
