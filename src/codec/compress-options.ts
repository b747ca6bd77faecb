import { Encoder } from '../deflate/core/encoder.js';
import type { Framing } from '../deflate/core/framing.js';
import { isLevel, isStrategy, Level, resolveLevel, Strategy } from '../deflate/core/levels.js';
import { ZlibFraming } from '../deflate/core/zlib-framing.js';
import { gzipFraming, type GzipHeaderOptions } from '../gzip/write-framing.js';
import { toBytes } from '../io/arguments.js';
import type { BinaryData } from '../io/bytes.js';
import { IllegalArgumentException } from '../io/exceptions.js';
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

/** Options of other libraries that would change the result, and what to write instead. */
const FOREIGN_OPTIONS = {
  raw: 'call deflateRaw',
  gzip: 'call gzip',
  to: 'the result is bytes',
  info: 'the result is bytes',
  filename: 'use header.fileName',
  mtime: 'use header.mtime',
};

export function dataToBytes(data: PlainData): Uint8Array {
  return typeof data === 'string' ? encodeUtf8(data) : toBytes(data);
}

function check(isRight: boolean, problem: string): void {
  if (!isRight) throw new TypeError(problem);
}

/** Checks the options that all formats have. Each format has its own function, so that a bundle holds only its framing. */
function createEncoder(options: CompressOptions, framing?: Framing): Encoder {
  check(typeof options === 'object', 'Expected options such as { level: 9 }; there is no callback');
  for (const [name, advice] of Object.entries(FOREIGN_OPTIONS)) {
    check(!options[name as keyof CompressOptions], `There is no option ${name}: ${advice}`);
  }
  check((options.windowBits ?? 15) === 15, 'windowBits must be 15: gzip, deflate and deflateRaw choose the format');
  const level = options.level ?? Level.Default;
  const strategy = options.strategy ?? Strategy.Default;
  if (!isLevel(level)) throw new IllegalArgumentException('level must be a whole number from -1 to 9');
  if (!isStrategy(strategy)) throw new IllegalArgumentException('strategy must be 0, 1 or 2');
  return new Encoder(resolveLevel(level), strategy, framing);
}

export function createGzipEncoder(options: CompressOptions): Encoder {
  const header = options.header ?? {};
  check(options.dictionary == null, 'gzip has no dictionary');
  check(typeof header === 'object', 'header must be an object');
  return createEncoder(options, gzipFraming(header));
}

export function createRawEncoder(options: CompressOptions, framing?: Framing): Encoder {
  check(options.header == null, 'Only gzip has a header');
  const encoder = createEncoder(options, framing);
  if (options.dictionary != null) {
    const dictionary = dataToBytes(options.dictionary);
    encoder.addDictionary(dictionary, 0, dictionary.length);
  }
  return encoder;
}

export function createZlibEncoder(options: CompressOptions): Encoder {
  return createRawEncoder(options, new ZlibFraming());
}
