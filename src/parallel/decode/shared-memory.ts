// Where there is a `SharedArrayBuffer`, each piece is lent one, and its messages carry no data. Copying them would take
// half as long as decoding does. Elsewhere a worker writes to memory of its own, and the pool copies what it returns.
import { Most } from './piece.js';

/** A piece's memory is `| input | output | symbols |`. Pages that are never written to cost nothing. */
export const enum Layout {
  Output = Most.Input,
  Symbols = Output + Most.Output + Most.Overrun,
  End = Symbols + 2 * (Most.Output + Most.Overrun),
}

/** The garbage collector does not count shared memory, so no more than these exist, in use or not. */
const MAX_SHARED = 72;
/** How long unused memory is kept for the next call. */
const KEEP_MS = 2000;
const STAGE_LENGTH = 16384;

const unused: Uint8Array[] = [];
let sharedCount = 0;
let collected: FinalizationRegistry<void> | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let own: Uint8Array | undefined;
let stage: Uint8Array | undefined;

/** Shared memory for one piece, if there is any to be had. */
export function borrowMemory(): Uint8Array | undefined {
  if (unused.length > 0) return unused.pop();
  if (sharedCount === MAX_SHARED) return undefined;
  const buffer = new SharedArrayBuffer(Layout.End);
  sharedCount++;
  (collected ??= new FinalizationRegistry(() => sharedCount--)).register(buffer);
  return new Uint8Array(buffer);
}

/** Only once no worker can write to it: never after a job that has not answered. */
export function returnMemory(memory: Uint8Array | undefined): void {
  if (!memory) return;
  unused.push(memory);
  clearTimeout(timer);
  timer = setTimeout(() => (unused.length = 0), KEEP_MS);
  (timer as { unref?(): void }).unref?.();
}

/** What a job writes to if it was lent nothing. It is good until the next job. */
export function ownMemory(): Uint8Array {
  return (own ??= new Uint8Array(Layout.End));
}

export function outputIn(memory: Uint8Array): Uint8Array {
  return memory.subarray(Layout.Output, Layout.Symbols);
}

export function symbolsIn(memory: Uint8Array): Uint8Array {
  return memory.subarray(Layout.Symbols);
}

/**
 * As `target.set(source, at)`. V8 copies shared memory a byte at a time, at a tenth of the speed, unless both sides are
 * aligned alike. So this goes through an array of its own, which is aligned as the shared side is.
 */
export function copyShared(source: Uint8Array, target: Uint8Array, at: number): void {
  const from = source.byteOffset & 7;
  const to = (target.byteOffset + at) & 7;
  if (from === to) return target.set(source, at);
  const skew = source.buffer instanceof ArrayBuffer ? to : from;
  stage ??= new Uint8Array(STAGE_LENGTH + 8);
  for (let start = 0; start < source.length; start += STAGE_LENGTH) {
    const part = source.subarray(start, start + STAGE_LENGTH);
    stage.set(part, skew);
    target.set(stage.subarray(skew, skew + part.length), at + start);
  }
}
