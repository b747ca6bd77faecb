import { createContext, Script } from 'node:vm';

/** Work that yields each promise it waits for. Unlike an async function, it runs on without a pause if there is none. */
export type Work<T = void> = Generator<Promise<unknown>, T, void>;

const WATCHED_CALL = new Script('work.next()');
const WATCHED_CONTEXT = createContext();

/** Returns false if `work` had to be stopped. Only a script's time limit can break into a loop that never yields. */
export async function finishesWithin(milliseconds: number, work: Work): Promise<boolean> {
  let timer;
  let isLate = false;
  const late = new Promise((resolve) => (timer = setTimeout(() => resolve((isLate = true)), milliseconds)));
  try {
    while (!isLate) {
      const step = WATCHED_CALL.runInContext(Object.assign(WATCHED_CONTEXT, { work }), { timeout: milliseconds });
      if (step.done) return true;
      await Promise.race([step.value, late]);
    }
    return false;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
