import type { Connections } from './connections.js';
import type { RemoteFile } from './remote-file.js';
import { Retries } from './retries.js';

/** A reply that brings this much starts the count of failures anew. A long download may then break any number of times. */
const MIN_PROGRESS = 1024;

/** A file, and how to ask for it. */
export interface Link {
  readonly file: RemoteFile;
  readonly connections: Connections;
  readonly retries: number;
}

/** Takes a chunk. If it wants no more for now, it returns a promise of when it will. */
export type Sink = (chunk: Uint8Array) => Promise<void> | void;

/**
 * Gives `sink` each byte from `position` up to `end` once. Whether a reply breaks off, holds only the first part, or
 * gives way to another, the next request goes on from the byte that was reached.
 */
export async function download(
  { file, connections, retries: limit }: Link,
  position: number,
  end: number,
  sink: Sink,
  signal: AbortSignal,
): Promise<void> {
  const retries = new Retries(limit, signal);
  let pause: ReturnType<Sink> = undefined;

  const request = async (signal: AbortSignal): Promise<void> => {
    const start = position;
    for await (const chunk of file.part(start, end, { signal, patience: retries.patience })) {
      position += chunk.length;
      if (position - start >= MIN_PROGRESS) retries.reset();
      pause = sink(chunk);
      if (pause && position < end && !(await connections.keepUntil(pause, signal))) return;
    }
  };
  while (position < end) {
    await pause;
    // A reply may break off after its last byte.
    await retries.run(async () => position < end && connections.run(signal, request));
  }
}
