/** `signal.throwIfAborted()`, which React Native's signals lack. */
export function throwIfAborted(signal: AbortSignal | null | undefined): void {
  if (signal?.aborted) throw abortReason(signal);
}

/** The `reason` of an aborted signal, which they lack too. */
export function abortReason(signal: AbortSignal): unknown {
  return 'reason' in signal ? signal.reason : Object.assign(new Error('The read was aborted'), { name: 'AbortError' });
}
