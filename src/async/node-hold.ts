import { IOException } from '../io/exceptions.js';

/** What is used of a Node `Readable` to hold it. */
export interface HoldableStream {
  readonly readableFlowing: boolean | null;
  listeners(event: string): unknown[];
  on(event: string, listener: unknown): unknown;
  off(event: string, listener: unknown): unknown;
  prependListener(event: string, listener: unknown): unknown;
  pause(): unknown;
}

/**
 * Keeps a Node stream from flowing, in which state it drops what no listener takes. `pause()` would not do: a pipe
 * undoes it when its destination drains, and so does a child process when it exits. A `'readable'` listener does.
 *
 * That listener also makes a stream fill its buffer, so a stream at rest gets it only when it is about to flow.
 * Thousands can then wait their turn, and none opens its file or takes memory.
 */
export class NodeHold {
  readonly #stream: HoldableStream;
  /** The `'readable'` listeners that are ours. While there is one, the stream does not flow, even into a pipe. */
  readonly #listeners: unknown[] = [() => {}];
  #isHeld = false;
  #hasFlowed = false;

  constructor(stream: HoldableStream) {
    this.#stream = stream;
    stream.on('resume', this.#hold);
    stream.on('newListener', this.#onNewListener);
    if (stream.readableFlowing || stream.listeners('data').length > 0) this.#hold();
  }

  /** Calls `read` with the stream held. Any `'readable'` listener that it adds becomes part of the hold. */
  during<T>(read: () => T): T {
    if (this.#hasFlowed && this.#stream.readableFlowing) {
      throw new IOException('The source flowed on after the end of the compressed data, so what followed is lost');
    }
    this.#hold();
    const before = this.#stream.listeners('readable');
    const result = read();
    this.#listeners.push(...this.#stream.listeners('readable').filter((listener) => !before.includes(listener)));
    return result;
  }

  /** Lets the stream flow, until the next {@link during}. */
  release(): void {
    if (!this.#isHeld) return;
    this.#isHeld = this.#hasFlowed = false;
    for (const listener of this.#listeners) this.#stream.off('readable', listener);
    this.#stream.on('resume', this.#watch);
  }

  readonly #hold = (): void => {
    const stream = this.#stream;
    if (this.#isHeld) return;
    this.#isHeld = true;
    stream.off('resume', this.#hold);
    stream.off('newListener', this.#onNewListener);
    stream.off('resume', this.#watch);
    stream.off('data', this.#onData);
    for (const listener of this.#listeners) stream.on('readable', listener);
    // If another `'readable'` listener went in this same tick, Node would carry out a pending `resume` in spite of ours.
    stream.pause();
  };

  readonly #onNewListener = (event: string): void => {
    if (event === 'data') this.#hold();
  };

  /** Only a stream that flows already can be given a `'data'` listener that changes nothing. */
  readonly #watch = (): void => {
    this.#stream.off('resume', this.#watch);
    this.#stream.prependListener('data', this.#onData);
  };

  readonly #onData = (): void => {
    this.#hasFlowed = true;
    this.#stream.off('data', this.#onData);
  };
}
