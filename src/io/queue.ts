interface Link<T> {
  readonly item: T;
  next?: Link<T>;
}

/** First in, first out. An array's `shift` takes time that grows with its length. */
export class Queue<T> {
  #head: Link<T> | undefined;
  #tail: Link<T> | undefined;

  get first(): T | undefined {
    return this.#head?.item;
  }

  add(item: T): void {
    const link = { item };
    if (this.#tail) this.#tail.next = link;
    else this.#head = link;
    this.#tail = link;
  }

  take(): T | undefined {
    const item = this.first;
    this.#head = this.#head?.next;
    if (!this.#head) this.#tail = undefined;
    return item;
  }
}
