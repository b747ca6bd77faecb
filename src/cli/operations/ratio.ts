export interface Sizes {
  compressedSize: number;
  /** How much of that is gzip headers and trailers. */
  framingSize: number;
  size: number;
}

/** The space saved, as gzip gives it: headers and trailers are left out. */
export function formatRatio({ compressedSize, framingSize, size }: Sizes): string {
  const percent = size === 0 ? 0 : (100 * (size - compressedSize + framingSize)) / size;
  // C's printf rounds an exact tie to the even digit, and `toFixed` away from zero. Only x.25 tells them apart.
  const rounded = Math.abs(percent % 1) === 0.25 ? Math.trunc(percent * 10) / 10 : percent;
  return `${rounded.toFixed(1).padStart(5)}%`;
}
