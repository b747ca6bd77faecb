// Bytes for the recipes. All chance is seeded, so every build gives the same vectors.

/** Bytes, or a string that stands for its ISO-8859-1 bytes. */
export type Bytes = string | ArrayLike<number>;

export function toBytes(bytes: Bytes): Buffer {
  return typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : Buffer.from(Uint8Array.from(bytes));
}

export function concat(...parts: Bytes[]): Buffer {
  return Buffer.concat(parts.map(toBytes));
}

export function littleEndian(value: number, byteCount: number): number[] {
  return range(0, byteCount - 1).map((index) => (value >>> (8 * index)) & 0xff);
}

/** The integers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function repeat<T>(value: T, count: number): T[] {
  return new Array<T>(count).fill(value);
}

/** A 32-bit xorshift generator. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** An integer from `min` to `max`, both included. */
  between(min: number, max: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return min + Math.floor(((this.#state >>> 0) / 2 ** 32) * (max - min + 1));
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]);
  }

  bytes(count: number): Buffer {
    return toBytes(Array.from({ length: count }, () => this.between(0, 255)));
  }
}

export function noise(size: number, seed = 0): Buffer {
  return new Random(seed).bytes(size);
}

const WORDS = `the a of and to in is by for with each every no one two stream block code length distance window byte
  bit header trailer member literal match table tree symbol reads copies holds follows ends checks short long last first
  empty stored fixed dynamic before after when until`.split(/\s+/);

/** Lines of words, drawn from `lineCount` different lines. Few lines make a long text that packs well. */
export function prose(size: number, lineCount = size): Buffer {
  const random = new Random(size);
  const lines: string[] = [];
  let text = '';
  while (text.length < size) {
    const index = random.between(0, lineCount - 1);
    text += lines[index] ??= `${range(0, random.between(3, 14))
      .map(() => random.pick(WORDS))
      .join(' ')}.\n`;
  }
  return toBytes(text.slice(0, size));
}
