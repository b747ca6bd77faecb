/** zlib's message for a bad header (RFC 1950 §2.2), or `''`. `header` is the first two bytes, big-endian. */
export function zlibHeaderFault(header: number): string {
  if (header % 31 !== 0) return 'incorrect header check';
  if (((header >> 8) & 0xf) !== 8) return 'unknown compression method';
  // A smaller window than 32 KiB is a promise that zlib does not hold a stream to.
  return header >> 12 > 7 ? 'invalid window size' : '';
}
