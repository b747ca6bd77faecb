/** V8 hashes a longer string by its length alone, so a `Map` of many such keys takes quadratic time. */
const MAX_HASHED_LENGTH = 16_383;
const MAX_LONG_NAMES = 100;

/** A map by entry name that stays fast however long the names are. */
export class NameMap<Value> {
  readonly #byShortName = new Map<string, Value>();
  /** A long name goes by the numbers of its pieces. */
  readonly #byPieces = new Map<string, Value>();
  readonly #pieceNumbers = new Map<string, number>();

  get(name: string): Value | undefined {
    if (name.length <= MAX_HASHED_LENGTH) return this.#byShortName.get(name);
    return this.#byPieces.get(this.#keyOf(name, false));
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(name: string, value: Value): void {
    if (name.length <= MAX_HASHED_LENGTH) this.#byShortName.set(name, value);
    else this.#byPieces.set(this.#keyOf(name, true), value);
  }

  #keyOf(name: string, addsPieces: boolean): string {
    const numbers = this.#pieceNumbers;
    let key = '';
    for (let start = 0; start < name.length; start += MAX_HASHED_LENGTH) {
      const piece = name.slice(start, start + MAX_HASHED_LENGTH);
      if (addsPieces && !numbers.has(piece)) numbers.set(piece, numbers.size);
      key += `${numbers.get(piece)} `;
    }
    return key;
  }
}

/** Where a plain `Map` must be returned: admits only as many long names as keep it fast. No real archive has one. */
export class LongNameGuard {
  private count = 0;

  admits(name: string): boolean {
    return name.length <= MAX_HASHED_LENGTH || ++this.count <= MAX_LONG_NAMES;
  }
}
