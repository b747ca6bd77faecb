import { concatenate } from '../../bytes.js';
import { onAbort } from '../../abort.js';

/** Ranges that lie at most this far apart are neighbours. Fetching as much takes about as long as a round trip. */
const NEAR = 2 ** 16;
/** Opening a zip archive and reading one entry takes three reads, which are no sign that more will follow. */
const READS_BEFORE_GROWTH = 3;
/** A block fetches ahead this many times what was read of its neighbour. */
const GROWTH = 3;
const MAX_AHEAD = 2 ** 22;
const MAX_KEPT_BYTES = 2 ** 24;
const MAX_KEPT_BLOCKS = 64;

/** A range that has been fetched, or is being. */
interface Block {
  readonly start: number;
  readonly end: number;
  readonly bytes: Promise<Uint8Array>;
  readonly controller: AbortController;
  /** How many reads it has served, with those of the neighbours that led to it. */
  reads: number;
  /** How many bytes it has served. */
  used: number;
  /** How many reads are waiting for it. */
  readers: number;
  hasCome: boolean;
}

/**
 * Lets reads that lie near each other share a request. One that stands alone fetches just its own bytes. One beside an
 * earlier one also fetches what lies beyond it, and the more the longer that has gone on.
 */
export class SharedReads {
  /** They never overlap. The one that was used last comes last. */
  readonly #blocks = new Set<Block>();

  constructor(
    private readonly size: number,
    private readonly fetchRange: (start: number, end: number, signal: AbortSignal) => Promise<Uint8Array>,
  ) {}

  /** The bytes from `start` up to `end`, in a new array. `over` must abort once the caller stops waiting, for any reason. */
  async read(start: number, end: number, over: AbortSignal): Promise<Uint8Array> {
    const parts = [];
    for (let at = start; at < end;) {
      const block = [...this.#blocks].find((block) => block.start <= at && at < block.end) ?? this.#fetch(at, end);
      const [from, to] = [at - block.start, Math.min(end, block.end) - block.start];
      if (at === start) block.reads++;
      block.used += to - from;
      parts.push(this.#use(block, over).then((bytes) => bytes.subarray(from, to)));
      at = block.end;
    }
    this.#forgetOldest();
    return concatenate(await Promise.all(parts));
  }

  clear(): void {
    this.#blocks.clear();
  }

  /** A request is dropped when the last read that waits for it has left. One that has failed goes the same way. */
  #use(block: Block, over: AbortSignal): Promise<Uint8Array> {
    this.#blocks.delete(block);
    this.#blocks.add(block);
    block.readers++;
    onAbort(over, () => {
      if (--block.readers > 0 || block.hasCome) return;
      this.#blocks.delete(block);
      block.controller.abort();
    });
    return block.bytes;
  }

  /** A new block that holds `start`, which no other does, and reaches towards `end`. */
  #fetch(start: number, end: number): Block {
    const inOrder = [...this.#blocks].sort((a, b) => a.start - b.start);
    const before = inOrder.filter((block) => block.end <= start).pop();
    const after = inOrder.find((block) => block.start > start);
    const ahead = ({ reads, used }: Block): number =>
      Math.max(NEAR - (end - start), reads < READS_BEFORE_GROWTH ? 0 : Math.min(GROWTH * used, MAX_AHEAD));

    let reads = 0;
    if (before && start - before.end <= NEAR) {
      reads = before.reads;
      [start, end] = [before.end, end + ahead(before)];
    } else if (after && after.start - end <= NEAR) {
      reads = after.reads;
      [start, end] = [Math.max(start - ahead(after), before?.end ?? 0), after.start];
    }
    end = Math.min(end, after?.start ?? this.size);

    const controller = new AbortController();
    const bytes = this.fetchRange(start, end, controller.signal).then((bytes) => {
      block.hasCome = true;
      return bytes;
    });
    const block: Block = { start, end, bytes, controller, reads, used: 0, readers: 0, hasCome: false };
    return block;
  }

  #forgetOldest(): void {
    let kept = 0;
    [...this.#blocks].reverse().forEach((block, index) => {
      kept += block.end - block.start;
      if (kept > MAX_KEPT_BYTES || index >= MAX_KEPT_BLOCKS) this.#blocks.delete(block);
    });
  }
}
