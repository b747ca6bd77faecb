import { adler32 } from '../../checksum/adler32-update.js';
import { ZlibHeader } from '../../format/zlib.js';
import type { Framing } from './framing.js';
import { Level, Strategy } from './levels.js';

/** RFC 1950 §2.2: CMF FLG [DICTID(4)] data ADLER32(4) */
export class ZlibFraming implements Framing {
  /** The Adler-32 of the dictionary until the header is written, and then of the input. Signed. */
  adler = 1;
  private hasDictionary = false;

  constructor(private readonly windowBits = 15) {}

  /** Only before the header. Several dictionaries count as one. */
  addDictionary(bytes: Uint8Array): void {
    this.hasDictionary ||= bytes.length > 0;
    this.update(bytes);
  }

  header(level: number, strategy: Strategy): Uint8Array {
    const isFastest = level < 2 || strategy >= Strategy.HuffmanOnly;
    const effort = isFastest ? 0 : 2 + Math.sign(level - Level.Default);
    let header =
      ((this.windowBits - 8) << ZlibHeader.WindowShift) |
      (ZlibHeader.DeflateMethod << ZlibHeader.MethodShift) |
      (effort << ZlibHeader.LevelShift) |
      (this.hasDictionary ? ZlibHeader.HasDictionary : 0);
    header += ZlibHeader.CheckDivisor - (header % ZlibHeader.CheckDivisor);
    const dictionaryId = this.hasDictionary ? this.trailer() : [];
    this.adler = 1;
    return Uint8Array.of(header >> 8, header, ...dictionaryId);
  }

  update(bytes: Uint8Array): void {
    this.adler = adler32(this.adler, bytes, 0, bytes.length);
  }

  trailer(): Uint8Array {
    return zlibTrailer(this.adler);
  }
}

export function zlibTrailer(adler: number): Uint8Array {
  return Uint8Array.of(adler >> 24, adler >> 16, adler >> 8, adler);
}
