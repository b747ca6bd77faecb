/** What the process holds after collecting its garbage. It needs `--expose-gc`. */
export function liveBytes(): number {
  // Array buffers that one collection finds dead are freed by the next.
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
