import { checkRange, requireInputStream, requireNonNull } from './arguments.js';
import type { ByteArray } from './bytes.js';
import { InputStream } from './input-stream.js';

/** The streams of a {@link SequenceInputStream}, as a `java.util.Enumeration`. */
export interface StreamEnumeration {
  /** Whether there is another stream. */
  hasMoreElements(): boolean;
  /** The next stream. */
  nextElement(): InputStream;
}

function* elementsOf(streams: StreamEnumeration): Generator<InputStream> {
  while (streams.hasMoreElements()) yield streams.nextElement();
}

/** Reads several streams as one, and closes each at its end: `java.io.SequenceInputStream`. */
export class SequenceInputStream extends InputStream {
  readonly #rest: Iterator<InputStream>;
  #current: InputStream | null = null;

  /** Reads the streams of an iterable or an `Enumeration`. Each is taken only when the one before has ended. */
  constructor(streams: Iterable<InputStream> | StreamEnumeration);
  /** Reads `first`, then `second`. */
  constructor(first: InputStream, second: InputStream);
  constructor(first: Iterable<InputStream> | StreamEnumeration | InputStream, second?: InputStream) {
    super();
    requireNonNull(first);
    if (second !== undefined) this.#rest = [first as InputStream, second && requireInputStream(second)].values();
    else if (Symbol.iterator in first) this.#rest = first[Symbol.iterator]();
    else if ('hasMoreElements' in first) this.#rest = elementsOf(first);
    else throw new TypeError('Expected streams: pass two, or an iterable or Enumeration of them');
    this.#takeNext();
  }

  #takeNext(): void {
    this.#current = null;
    const next = this.#rest.next();
    if (!next.done) this.#current = requireInputStream(next.value);
  }

  protected override readOne(): number {
    for (; this.#current; this.#takeNext()) {
      const byte = this.#current.read();
      if (byte !== -1) return byte;
      this.#current.close();
    }
    return -1;
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    for (; this.#current; this.#takeNext()) {
      checkRange(b, off, len);
      if (len === 0) return 0;
      const count = this.#current.read(b, off, len);
      if (count > 0) return count;
      this.#current.close();
    }
    return -1;
  }

  /** What the current stream has available. */
  override available(): number {
    return this.#current?.available() ?? 0;
  }

  /** Closes every stream that is left, even if some fail to close, and then throws the first failure. */
  override close(): void {
    const failures: unknown[] = [];
    for (; this.#current; this.#takeNext()) {
      try {
        this.#current.close();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }
}
