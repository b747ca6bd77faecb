/** The fields of a zlib header (RFC 1950 §2.2), read as one big-endian number of 16 bits: CMF, then FLG. */
export const enum ZlibHeader {
  /** CINFO: the window holds 2^(8 + CINFO) bytes. */
  WindowShift = 12,
  MaxWindow = 7,
  /** CM. Gzip and zip give DEFLATE the same number. */
  MethodShift = 8,
  DeflateMethod = 8,
  /** FLEVEL, from 0 (fastest) to 3 (smallest). Decoders ignore it. */
  LevelShift = 6,
  /** FDICT: the Adler-32 of a preset dictionary follows. */
  HasDictionary = 0x20,
  /** FCHECK makes the header a multiple of this. */
  CheckDivisor = 31,
}

/** zlib's message for a bad header, or `''`. */
export function zlibHeaderFault(header: number): string {
  if (header % ZlibHeader.CheckDivisor !== 0) return 'incorrect header check';
  if (((header >> ZlibHeader.MethodShift) & 0xf) !== ZlibHeader.DeflateMethod) return 'unknown compression method';
  // A smaller window than 32 KiB is a promise that zlib does not hold a stream to.
  return header >> ZlibHeader.WindowShift > ZlibHeader.MaxWindow ? 'invalid window size' : '';
}
