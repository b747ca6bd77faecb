import { copyBytes, NO_BYTES } from '../io/bytes.js';

/** One who reads the ring at its own pace. */
export interface RingReader {
  /** Where the bytes start that it still needs. It never goes back, and the ring may not have reached it yet. */
  readonly position: number;
  /** Whether it needs nothing any more. */
  readonly isStopped: boolean;
  wake(): void;
}

/** The last `capacity` bytes of a stream, addressed by their positions in it. No byte is lost that a reader needs. */
export class Ring {
  #bytes: Uint8Array;
  #end = 0;
  /**
   * A binary heap with the slowest reader first, so that thousands of readers cost no more each than a few. A reader
   * may have moved on from its `key`: only the first is ever brought up to date.
   */
  readonly #heap: { readonly reader: RingReader; key: number }[] = [];
  readonly #waiting = new Set<RingReader>();

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  get capacity(): number {
    return this.#bytes.length;
  }

  /** How many bytes have ever been appended. */
  get end(): number {
    return this.#end;
  }

  /** Adds a reader that starts at or past the end. No key is larger than that, so its place in the heap is the last. */
  addReader(reader: RingReader): void {
    this.#heap.push({ reader, key: this.#end });
    this.wakeOnAppend(reader);
  }

  /** Wakes `reader` once, when more bytes come. */
  wakeOnAppend(reader: RingReader): void {
    this.#waiting.add(reader);
  }

  /** Appends as much of `bytes` as fits, and returns the count. */
  append(bytes: Uint8Array): number {
    const count = Math.min(bytes.length, this.capacity - (this.#end - this.#oldestNeeded()));
    if (count === 0) return 0;
    const start = this.#end % this.capacity;
    const beforeWrap = Math.min(count, this.capacity - start);
    copyBytes(bytes, 0, this.#bytes, start, beforeWrap);
    copyBytes(bytes, beforeWrap, this.#bytes, 0, count - beforeWrap);
    this.#end += count;
    if (this.#waiting.size > 0) {
      for (const reader of this.#waiting) reader.wake();
      this.#waiting.clear();
    }
    return count;
  }

  /** A copy of the stream's bytes `[from, to)`, which must still be in the ring. */
  copy(from: number, to: number): Uint8Array {
    const copy = new Uint8Array(to - from);
    const start = from % this.capacity;
    const beforeWrap = Math.min(copy.length, this.capacity - start);
    copyBytes(this.#bytes, start, copy, 0, beforeWrap);
    copyBytes(this.#bytes, 0, copy, beforeWrap, copy.length - beforeWrap);
    return copy;
  }

  /** Lets go of the memory and the readers, which must all have stopped. */
  release(): void {
    this.#bytes = NO_BYTES;
    this.#heap.length = 0;
    this.#waiting.clear();
  }

  #oldestNeeded(): number {
    const heap = this.#heap;
    while (heap.length > 0) {
      const { reader, key } = heap[0];
      const position = Math.min(reader.position, this.#end);
      if (reader.isStopped) {
        heap[0] = heap[heap.length - 1];
        heap.pop();
      } else if (key === position) {
        return position;
      } else {
        heap[0].key = position;
      }
      this.#siftDown();
    }
    return this.#end;
  }

  #siftDown(): void {
    const heap = this.#heap;
    for (let parent = 0, child = 1; child < heap.length; parent = child, child = 2 * parent + 1) {
      if (child + 1 < heap.length && heap[child + 1].key < heap[child].key) child++;
      if (heap[parent].key <= heap[child].key) return;
      [heap[parent], heap[child]] = [heap[child], heap[parent]];
    }
  }
}
