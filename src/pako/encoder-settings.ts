// Turns pako's options into the encoder's settings.
import { crc32 } from '../checksum/crc32-update.js';
import { deflateSettings, rawSettings, zlibSettings } from '../codec/compress-options.js';
import type { EncoderSettings } from '../deflate/core/encode-all.js';
import type { Framing } from '../deflate/core/framing.js';
import { gzipFraming } from '../gzip/gzip-framing.js';
import { GzipFlag } from '../gzip/header.js';
import { concatenate } from '../io/bytes.js';
import { checkRange, dictionaryOf, plainBytes } from './arguments.js';
import { Z_BEST_COMPRESSION, Z_BEST_SPEED, Z_DEFLATED, Z_FIXED, Z_HUFFMAN_ONLY } from './constants.js';
import type { DeflateFunctionOptions, Header } from './types.js';

/** What zlib adds to `windowBits` to ask for gzip. */
const GZIP_OFFSET = 16;
const FLAGS_OFFSET = 3;
const UNIX = 3;

/** XFL, the header's word on how hard the compressor tried. */
const enum Effort {
  Usual = 0,
  Most = 2,
  Least = 4,
}

/** Checks every option. Like pako, it takes a number in a string. */
export function settingsOf(options: DeflateFunctionOptions): EncoderSettings {
  const level = checkRange('level', Number(options.level ?? -1), -1, Z_BEST_COMPRESSION);
  const strategy = checkRange('strategy', Number(options.strategy ?? 0), 0, Z_FIXED);
  checkRange('memLevel', Number(options.memLevel ?? 8), 1, 9);
  checkRange('method', options.method ?? Z_DEFLATED, Z_DEFLATED, Z_DEFLATED);
  const dictionary = dictionaryOf(options.dictionary);
  const bits = Number(options.windowBits ?? 15);

  if (options.raw || bits < 0) {
    return rawSettings({ level, strategy, dictionary, windowBits: checkRange('windowBits', Math.abs(bits), 9, 15) });
  }
  if (!options.gzip && bits < GZIP_OFFSET) {
    return zlibSettings({ level, strategy, dictionary, windowBits: checkRange('windowBits', bits, 8, 15) });
  }
  checkRange('dictionary for gzip', dictionary?.length ?? 0, 0, 0);
  const windowBits = checkRange('windowBits', bits < GZIP_OFFSET ? bits : bits - GZIP_OFFSET, 9, 15);
  const isLeast = strategy >= Z_HUFFMAN_ONLY || level === 0 || level === Z_BEST_SPEED;
  const effort = level === Z_BEST_COMPRESSION ? Effort.Most : isLeast ? Effort.Least : Effort.Usual;
  return {
    ...deflateSettings({ level, strategy, windowBits }),
    framing: framingOf(options.header ?? { os: UNIX }, effort),
  };
}

/** Like pako, it keeps the low bits of what does not fit a field. It also writes two flags that our own API has not. */
function framingOf({ text, time = 0, os = 0, extra, name, comment, hcrc }: Header, effort: Effort): Framing {
  const framing = gzipFraming({
    name: asLatin1(name),
    comment: asLatin1(comment),
    extra: extra && plainBytes(extra),
    mtime: time >>> 0,
    extraFlags: effort,
    system: os,
  });
  return {
    ...framing,
    header(level, strategy) {
      const header = framing.header(level, strategy);
      if (text) header[FLAGS_OFFSET] |= GzipFlag.Text;
      if (!hcrc) return header;
      header[FLAGS_OFFSET] |= GzipFlag.HeaderCrc;
      const crc = crc32(0, header, 0, header.length);
      return concatenate([header, Uint8Array.of(crc, crc >> 8)]);
    },
  };
}

/** The low byte of each character, up to the first that is zero. */
function asLatin1(text: string | undefined): string | null {
  return text ? text.replace(/[^]/g, (char) => String.fromCharCode(char.charCodeAt(0) & 0xff)).split('\0')[0] : null;
}
