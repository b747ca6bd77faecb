/** `signal.throwIfAborted()`, which React Native's signals lack, as they lack a `reason`. */
export function throwIfAborted(signal: AbortSignal | null | undefined): void {
  if (!signal?.aborted) return;
  throw 'reason' in signal ? signal.reason : Object.assign(new Error('The read was aborted'), { name: 'AbortError' });
}
