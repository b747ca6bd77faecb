import type { EncoderSettings } from '../deflate/core/encode-all.js';
import { isLevel, isStrategy, Level, resolveLevel, Strategy } from '../deflate/core/levels.js';
import { addHistory, type DeflateSettings } from '../deflate/core/segment-encoder.js';
import { ZlibFraming } from '../deflate/core/zlib-framing.js';
import type { OptimalLevel } from '../deflate/optimal/optimal-level.js';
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
  /** From 1 (fastest) to 9, `optimal()` for the smallest, or 0 to store. The default is 6, which -1 also means. */
  level?: number | OptimalLevel | null;
  /** `Deflater.DEFAULT_STRATEGY`, `FILTERED` or `HUFFMAN_ONLY`; or zlib's `Z_RLE` (3) or `Z_FIXED` (4). */
  strategy?: number | null;
  /** A preset dictionary, for zlib and raw data. The reader needs the same one. */
  dictionary?: PlainData | null;
  /** The header's fields, for gzip. By default it has none, and no time. */
  header?: GzipHeaderOptions | null;
  /**
   * From 9 to 15, the default: a reader needs a window of only 2 to this power. 8 means 9, as in zlib. For raw data the
   * sign is ignored.
   */
  windowBits?: number | null;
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

/** The settings at the level that an option stands for. */
export function withLevel(settings: Omit<DeflateSettings, 'level'>, option: CompressOptions['level']): DeflateSettings {
  // Known by its method, so that a bundle holds its code only if it imports it.
  if ((option as OptimalLevel)?.applyTo) return (option as OptimalLevel).applyTo(settings);
  const level = (option ?? Level.Default) as number;
  if (!isLevel(level)) throw new IllegalArgumentException('level must be an integer from -1 to 9');
  return { ...settings, level: resolveLevel(level) };
}

/** Checks the options that shape the DEFLATE data itself. */
export function deflateSettings(options: OptionsArgument, isRaw?: boolean): DeflateSettings {
  const strategy = options?.strategy ?? Strategy.Default;
  if (!isStrategy(strategy, Strategy.Fixed))
    throw new IllegalArgumentException('strategy must be an integer from 0 to 4');
  const given = options?.windowBits ?? 15;
  const bits = isRaw && given < 0 ? -given : given;
  // In zlib and pako, the other ranges pick a format.
  refuse(!Number.isInteger(given) || bits < 8 || bits > 15, `windowBits ${given}`, bits < 0 ? 'deflateRaw' : '9 to 15');
  return withLevel({ strategy, windowBits: Math.max(bits, 9) }, options?.level);
}

/** Checks what all formats have. `last` is the argument after the options, which `list.map(gzip)` makes an array. */
function commonSettings(given: OptionsArgument, last: unknown, isRaw?: boolean): EncoderSettings {
  const options: CompressOptions & ForeignOptions = given ?? {};
  refuse(typeof options === 'function' || typeof last === 'function', 'A callback', 'the result');
  refuse(typeof options !== 'object' && !Array.isArray(last), `A ${typeof options}`, '{ level }');
  refuse(options.info, 'info', 'the result');
  refuse(options.filename || options.mtime, 'filename or mtime', 'header');
  return deflateSettings(options, isRaw);
}

// Each format has a function of its own, so that a bundle holds only the framing that it uses.

export function gzipSettings(options: OptionsArgument, last?: unknown): EncoderSettings {
  const settings = commonSettings(options, last);
  refuse(options?.dictionary != null || (options as ForeignOptions)?.raw, 'dictionary or raw', 'deflateRaw');
  settings.framing = gzipFraming(options?.header ?? {});
  return settings;
}

/** Completes the settings of the two formats that may have a dictionary. */
function withDictionary(settings: EncoderSettings, options: OptionsArgument, framing?: ZlibFraming): EncoderSettings {
  refuse(options?.header != null || (options as ForeignOptions)?.gzip, 'header or gzip', 'gzip');
  if (options?.dictionary == null) return { ...settings, framing };
  const dictionary = viewOf(dataToBytes(options.dictionary));
  framing?.addDictionary(dictionary);
  return { ...settings, framing, prime: (encoder) => addHistory(encoder, dictionary) };
}

export function rawSettings(options: OptionsArgument, last?: unknown): EncoderSettings {
  return withDictionary(commonSettings(options, last, true), options);
}

export function zlibSettings(options: OptionsArgument, last?: unknown): EncoderSettings {
  refuse((options as ForeignOptions)?.raw, 'raw', 'deflateRaw');
  const settings = commonSettings(options, last);
  return withDictionary(settings, options, new ZlibFraming(settings.windowBits));
}
