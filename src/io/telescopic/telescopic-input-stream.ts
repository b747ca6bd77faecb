import { checkBytes, checkRange, requireInputStream, requireNonNull } from '../arguments.js';
import { type ByteArray, copyBytes, copyOf, MAX_INT } from '../bytes.js';
import { IllegalArgumentException, IOException } from '../exceptions.js';
import { FilterInputStream } from '../filter-input-stream.js';
import { InputStream } from '../input-stream.js';
import { unusedInput } from './unused-input.js';

/**
 * A read calls down through every layer, and many more would overflow the stack. A filter that is not telescopic takes
 * about twice as much of it, and counts twice: once for its `Expansion`, and once for its `FilterSource`.
 */
const MAX_LAYERS = 1000;

/**
 * A layer in a chain of filters that grows and shrinks while it is read. The program keeps the outermost layer.
 *
 * A filter extends this class, overrides {@link readOne} and {@link readRange} to read from `this.in`, and calls their
 * `super` versions once its filtering is done. That takes it out of the chain.
 */
export class TelescopicInputStream extends FilterInputStream {
  /** The layer that reads from this one, or that did when this one was taken out. */
  #overlayer: TelescopicInputStream | null = null;

  /** If `source` is telescopic too, the new layer becomes its overlayer. */
  constructor(source: InputStream | null) {
    super(source);
    if (!(this instanceof Reservoir || this instanceof FilterSource)) checkLayerCount(this.#countUnder(takesStack));
    this.#setUnderlayer(source as InputStream);
  }

  #setUnderlayer(underlayer: InputStream): void {
    this.in = underlayer;
    if (underlayer instanceof TelescopicInputStream) underlayer.#overlayer = this;
  }

  /** Joins the overlayer to the underlayer, which stays open. In the outermost layer it does nothing. */
  protected complete(): void {
    if (this.#overlayer?.in === this) this.#overlayer.#setUnderlayer(this.in);
  }

  /** Reads from the underlayer, and then calls {@link complete}. */
  protected override readOne(): number {
    const byte = super.readOne();
    this.complete();
    return byte;
  }

  /** Reads from the underlayer, and then calls {@link complete}. */
  protected override readRange(b: ByteArray, off: number, len: number): number {
    const count = super.readRange(b, off, len);
    this.complete();
    return count;
  }

  /** Puts the low 8 bits of a number, or a copy of an array, back just under this layer. There is no limit. */
  unread(b: number | ByteArray): void;
  /** Puts a copy of `b[off, off + len)` back just under this layer. `len` defaults to the rest of the array. */
  unread(b: ByteArray, off?: number, len?: number): void;
  unread(b: number | ByteArray, off = 0, len?: number): void {
    const bytes = typeof b === 'number' ? Uint8Array.of(b) : b;
    checkBytes(bytes);
    len ??= bytes.length - off;
    checkRange(bytes, off, len);
    if (len === 0) return;
    const layer = TelescopicInputStream.#active(this);
    const reservoir = layer.in instanceof Reservoir ? layer.in : new Reservoir(layer.in);
    reservoir.add(copyOf(bytes, off, off + len));
    layer.#setUnderlayer(reservoir);
    this.in = reservoir;
  }

  /**
   * Inserts a filter just under this layer. `makeFilter` is given the stream of what would have come next.
   * A filter that is not telescopic is taken out at its end, and its `remainingInput()`, if it has one, is read next.
   * @returns the filter
   */
  expand<Filter extends InputStream>(makeFilter: (source: InputStream) => Filter): Filter {
    requireNonNull(makeFilter);
    const layer = TelescopicInputStream.#active(this);
    checkLayerCount(TelescopicInputStream.#outermost(layer).#countUnder(takesStack) + 1);
    const source = new FilterSource(layer.in);
    layer.#setUnderlayer(source);
    try {
      const filter = requireNonNull(makeFilter(source), 'expand() needs a function that returns the filter');
      layer.#insert(filter, source);
      return filter;
    } catch (error) {
      layer.#setUnderlayer(source.in);
      throw error;
    } finally {
      this.in = layer.in;
    }
  }

  /** `filter` may be a chain itself: telescopic layers, and under them its source or a stream of another kind. */
  #insert(filter: InputStream, source: FilterSource): void {
    let lowest: TelescopicInputStream | undefined;
    let base = filter;
    for (; base !== source && base instanceof TelescopicInputStream && base !== this; base = base.in) lowest = base;
    if (base === this || typeof base?.read !== 'function') {
      throw new IllegalArgumentException('expand() needs a new InputStream that reads from the source it is given');
    }
    requireInputStream(base);
    if (lowest) this.#setUnderlayer(filter);
    (lowest ?? this).#setUnderlayer(base === source ? source.in : new Expansion(base, source));
  }

  /** The layer itself, or if it has been taken out, the one that now reads what it did. So late changes are not lost. */
  static #active(layer: TelescopicInputStream): TelescopicInputStream {
    while (layer.#overlayer && layer.#overlayer.in !== layer) layer = layer.#overlayer;
    return layer;
  }

  static #outermost(layer: TelescopicInputStream): TelescopicInputStream {
    while (layer.#overlayer?.in === layer) layer = layer.#overlayer;
    return layer;
  }

  /** The number of filters under this layer, telescopic or expanded. Bytes that were put back don't count. */
  depth(): number {
    return this.#countUnder((layer) => !(layer instanceof Reservoir || layer instanceof FilterSource));
  }

  #countUnder(counts: (layer: InputStream) => boolean): number {
    let count = 0;
    for (let layer = this.in; layer instanceof TelescopicInputStream; layer = layer.in) if (counts(layer)) count++;
    return count;
  }

  /** Skips by reading, so that every filter sees every byte. */
  override skip(n: number | bigint): number {
    return InputStream.prototype.skip.call(this, n);
  }

  /** A mark could not outlast a change to the chain. Use {@link unread}. */
  override markSupported(): boolean {
    return false;
  }

  override mark(_readlimit: number): void {}

  override reset(): void {
    throw new IOException('mark/reset not supported');
  }
}

/** A reservoir answers a read itself. */
function takesStack(layer: InputStream): boolean {
  return !(layer instanceof Reservoir);
}

function checkLayerCount(count: number): void {
  if (count > MAX_LAYERS) throw new IOException(`A telescopic chain can have at most ${MAX_LAYERS} layers`);
}

/** Bytes that were put back. It leaves the chain with the last of them. */
class Reservoir extends TelescopicInputStream {
  /** The last piece is read first. None is used up. */
  readonly #pieces: { readonly bytes: Uint8Array; position: number }[] = [];
  #size = 0;

  add(bytes: Uint8Array): void {
    this.#pieces.push({ bytes, position: 0 });
    this.#size += bytes.length;
  }

  protected override readOne(): number {
    const piece = this.#pieces.at(-1);
    if (!piece) return super.readOne();
    const byte = piece.bytes[piece.position];
    this.#advance(1);
    return byte;
  }

  /** Gives only its own bytes, since the underlayer might have to wait for more. */
  protected override readRange(b: ByteArray, off: number, len: number): number {
    if (this.#size === 0) return super.readRange(b, off, len);
    checkRange(b, off, len);
    let total = 0;
    for (let piece; total < len && (piece = this.#pieces.at(-1));) {
      const count = Math.min(len - total, piece.bytes.length - piece.position);
      copyBytes(piece.bytes, piece.position, b, off + total, count);
      this.#advance(count);
      total += count;
    }
    return total;
  }

  #advance(count: number): void {
    const piece = this.#pieces[this.#pieces.length - 1];
    piece.position += count;
    this.#size -= count;
    if (piece.position === piece.bytes.length) this.#pieces.pop();
    if (this.#size === 0) this.complete();
  }

  override available(): number {
    return Math.min(this.#size + super.available(), MAX_INT);
  }

  override close(): void {
    this.#pieces.length = this.#size = 0;
    super.close();
  }
}

/** A fixed source for a filter that cannot be given another, while the layers under it come and go. */
class FilterSource extends TelescopicInputStream {
  protected override complete(): void {}

  remove(): void {
    super.complete();
  }
}

/** Holds the place in the chain of a filter that is not telescopic. The filter reads from the source under this. */
class Expansion extends TelescopicInputStream {
  #filter: InputStream | null;
  readonly #source: FilterSource;

  constructor(filter: InputStream, source: FilterSource) {
    super(source);
    this.#filter = filter;
    this.#source = source;
  }

  protected override readOne(): number {
    const byte = this.#filter?.read() ?? -1;
    if (byte >= 0) return byte;
    this.#dropFilter();
    return super.readOne();
  }

  protected override readRange(b: ByteArray, off: number, len: number): number {
    const count = this.#filter?.read(b, off, len) ?? -1;
    if (count >= 0) return count;
    this.#dropFilter();
    return super.readRange(b, off, len);
  }

  #dropFilter(): void {
    if (!this.#filter) return;
    const unused = unusedInput(this.#filter, this.#source);
    this.#filter = null;
    this.#source.remove();
    this.unread(unused);
  }

  override available(): number {
    return (this.#filter ?? this.in).available();
  }

  override close(): void {
    (this.#filter ?? this.in).close();
  }
}
