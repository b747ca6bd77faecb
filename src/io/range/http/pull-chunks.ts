import { throwIfAborted, untilAborted } from '../../abort.js';
import type { Sink } from './download.js';

/** How far a download runs ahead of its reader. So even one that must give way each time gets this much for a request. */
const MAX_BUFFERED = 2 ** 20;

/** What `produce` gives its sink, as it is asked for. Leaving the loop aborts `produce`, and so does any of `signals`. */
export async function* pullChunks(
  produce: (sink: Sink, signal: AbortSignal) => Promise<void>,
  signals: (AbortSignal | null | undefined)[],
): AsyncGenerator<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let buffered = 0;
  let isOver = false;
  let wakeReader: (() => void) | undefined;
  let wakeProducer: (() => void) | undefined;
  const sink: Sink = (chunk) => {
    chunks.push(chunk);
    buffered += chunk.length;
    wakeReader?.();
    return buffered < MAX_BUFFERED ? undefined : new Promise((resolve) => (wakeProducer = resolve));
  };

  const left = new AbortController();
  const produced = untilAborted([...signals, left.signal], (signal) => produce(sink, signal));
  const finish = (): void => {
    isOver = true;
    wakeReader?.();
  };
  produced.then(finish, finish);
  try {
    for (;;) {
      signals.forEach(throwIfAborted);
      const chunk = chunks.shift();
      if (chunk) {
        buffered -= chunk.length;
        if (buffered === 0) wakeProducer?.();
        yield chunk;
      } else if (isOver) {
        return await produced;
      } else {
        await new Promise<void>((resolve) => (wakeReader = resolve));
      }
    }
  } finally {
    left.abort();
  }
}
