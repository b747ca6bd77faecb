/** Calls back from a task of its own, so that the event loop turns first. */
type Scheduler = (callback: () => void) => unknown;

/** A test's fake timer would never call back. Those of Jest, Vitest and Sinon have one of these properties. */
function isReal(timer: unknown): boolean {
  return typeof timer === 'function' && !('clock' in timer || 'mock' in timer);
}

/** Each message has its own channel, since an open one would keep a process alive. */
function byMessage(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(0);
}

/** On Node, messages starve the timers. In a page, a timer takes 4 ms, or a second if the tab is hidden. */
function chooseScheduler(): Scheduler | undefined {
  if (isReal(globalThis.setImmediate)) return globalThis.setImmediate;
  if (typeof MessageChannel === 'function') return byMessage;
  return isReal(globalThis.setTimeout) ? globalThis.setTimeout : undefined;
}

/** Missing in an engine that has no way to wait. It is chosen on loading, before a test can fake the timers. */
export const afterTurn = /* @__PURE__ */ chooseScheduler();
