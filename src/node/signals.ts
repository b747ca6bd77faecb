// Node runs a signal's listener only when the event loop turns, and a blocked read or write keeps it from turning. So
// signals are caught only while the command turns regular files into files; otherwise they kill it at once.
import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';

/** What users, shells and limits send to end a process. Node ignores SIGPIPE and SIGXFSZ, so their writes fail instead. */
const FATAL_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGALRM', 'SIGUSR2', 'SIGVTALRM', 'SIGXCPU'] as const;

let isCatching = false;
const cleanUps = new Set<() => void>();

/** Ends the process as if it had not caught or ignored `signal`: a shell, or tar, tells that from any exit status. */
export function dieOf(signal: NodeJS.Signals): never {
  // Taking away a signal's last listener restores its default action, also for SIGPIPE, which Node starts by ignoring.
  process.on(signal, () => {}).removeAllListeners(signal);
  if (process.platform !== 'win32') process.kill(process.pid, signal);
  process.exit(128 + (constants.signals[signal] ?? 0));
}

function onSignal(signal: NodeJS.Signals): void {
  for (const cleanUp of cleanUps) cleanUp();
  dieOf(signal);
}

/**
 * Adds to what must be done if a signal ends the process, and returns the way to take that back. The listeners stay when
 * there is nothing to do, since taking them away would drop a signal that has come and not been delivered.
 */
export function beforeDying(action: () => void): () => void {
  cleanUps.add(action);
  if (!isCatching) for (const signal of FATAL_SIGNALS) process.on(signal, onSignal);
  isCatching = true;
  return () => cleanUps.delete(action);
}

/** Lets a signal that has been caught end the process. */
export async function deliverSignals(): Promise<void> {
  if (!isCatching) return;
  // Signals are read when the loop polls. Code that an I/O callback has resumed meets its first immediate before that.
  await setImmediate();
  await setImmediate();
}

/** To be called before work that may block, and at the end. */
export async function stopCatchingSignals(): Promise<void> {
  await deliverSignals();
  for (const signal of FATAL_SIGNALS) process.off(signal, onSignal);
  isCatching = false;
}
