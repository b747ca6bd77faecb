/** `signal.throwIfAborted()`, which React Native's signals lack. */
export function throwIfAborted(signal: AbortSignal | null | undefined): void {
  if (signal?.aborted) throw abortReason(signal);
}

/** The `reason` of an aborted signal, which they lack too. */
export function abortReason(signal: AbortSignal): unknown {
  return 'reason' in signal ? signal.reason : Object.assign(new Error('The read was aborted'), { name: 'AbortError' });
}

/** Those who listen to each signal, by way of one listener: Node warns of more than ten. */
const audiences = /* @__PURE__ */ new WeakMap<AbortSignal, { listeners: Set<() => void>; tellAll: () => void }>();

/** Calls `listener` with the reason when `signal` aborts, which it must not have yet. Returns what stops that. */
export function onAbort(signal: AbortSignal | null | undefined, listener: (reason: unknown) => void): () => void {
  if (!signal) return () => {};
  const audience = audiences.get(signal) ?? {
    listeners: new Set(),
    tellAll: (): void => audience.listeners.forEach((tell) => tell()),
  };
  const tell = (): void => listener(abortReason(signal));
  audiences.set(signal, audience);
  if (audience.listeners.add(tell).size === 1) signal.addEventListener('abort', audience.tellAll);
  return () => {
    audience.listeners.delete(tell);
    if (audience.listeners.size === 0) signal.removeEventListener('abort', audience.tellAll);
  };
}

/**
 * Settles as `work` does, but rejects as soon as one of `signals` aborts. However it ends, the signal that `work` was
 * given then aborts, so that nothing of it is left running.
 */
export async function untilAborted<Result>(
  signals: (AbortSignal | null | undefined)[],
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  signals.forEach(throwIfAborted);
  const controller = new AbortController();
  let stops: (() => void)[] = [];
  try {
    return await new Promise((resolve, reject) => {
      stops = signals.map((signal) => onAbort(signal, reject));
      work(controller.signal).then(resolve, reject);
    });
  } finally {
    for (const stop of stops) stop();
    controller.abort();
  }
}

/** Waits for `ms` milliseconds. An abort ends the wait, and its timer. */
export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  return untilAborted([signal], () => new Promise<void>((resolve) => (timer = setTimeout(resolve, ms)))).finally(() =>
    clearTimeout(timer),
  );
}
