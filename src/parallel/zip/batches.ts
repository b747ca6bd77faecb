/** A message has a cost for each of its items too, which the calling thread pays in one go. */
const MAX_ITEMS = 256;

/** How batches are made. */
export interface Batching<T> {
  weigh(item: T): number;
  /** A batch ends when it weighs this much, and an item that does so by itself has a batch of its own. */
  fullWeight: number;
  /** How long a batch waits for a slow source, if not for ever. */
  patienceMs?: number;
}

/** Gathers small items, so that they share a message. If the source fails, that comes after the items before it. */
export async function* inBatches<T>(
  items: Generator<T> | AsyncGenerator<T>,
  { weigh, fullWeight, patienceMs }: Batching<T>,
): AsyncGenerator<T[]> {
  let batch: T[] = [];
  let weight = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let deadline: Promise<void> | undefined;

  function take(): T[] {
    const taken = batch;
    if (timer) clearTimeout(timer);
    [batch, weight, deadline] = [[], 0, undefined];
    return taken;
  }

  try {
    for (;;) {
      const next = items.next();
      if (deadline && !(await Promise.race([next, deadline]))) yield take();
      const { done, value } = await next;
      if (done) break;
      const itemWeight = weigh(value);
      if (itemWeight >= fullWeight && batch.length > 0) yield take();
      batch.push(value);
      weight += itemWeight;
      if (weight >= fullWeight || batch.length === MAX_ITEMS) yield take();
      else if (patienceMs) deadline ??= new Promise((resolve) => (timer = setTimeout(resolve, patienceMs)));
    }
  } catch (error) {
    if (batch.length > 0) yield take();
    throw error;
  } finally {
    if (timer) clearTimeout(timer);
    // This waits behind a pending `next`, and so perhaps for ever.
    Promise.resolve(items.return(undefined)).catch(() => {});
  }
  if (batch.length > 0) yield batch;
}
