import { Queue } from '../io/queue.js';
import type { Ring, RingReader } from './ring.js';
import { TimeSlice } from '../async/time-slice.js';
import { type Sink, openSink, type TransferOutput } from '../async/sink.js';

/** What a task needs of its transfer. */
export interface TaskOwner {
  readonly ring: Ring;
  readonly frameSize: number;
  /** The task has moved on, which may have freed space in the ring. */
  onProgress(): void;
  /** The output has failed, and the task has stopped. */
  onFailure(error: unknown): void;
}

/** A call to make once the output has had every byte before `position`. */
interface Request {
  readonly call: 'flush' | 'close';
  readonly position: number;
  readonly done: () => void;
}

/** Feeds one output from the ring at the output's own pace, one call at a time: what a thread does in Java. */
export class OutputTask implements RingReader {
  readonly #owner: TaskOwner;
  readonly #sink: Sink;
  readonly #requests = new Queue<Request>();
  readonly #slice = new TimeSlice();
  #position: number;
  #running = false;
  #stopped = false;

  /** The output's first byte is the one at `position`, which the ring may not have reached yet. */
  constructor(out: TransferOutput, position: number, owner: TaskOwner) {
    this.#owner = owner;
    this.#position = position;
    this.#sink = openSink(out, (error) => this.#fail(error));
    owner.ring.addReader(this);
  }

  /** Where the bytes start that the output has not finished with. */
  get position(): number {
    return this.#position;
  }

  get isStopped(): boolean {
    return this.#stopped;
  }

  /** Resolves when the call has been made or the task has stopped. */
  request(call: Request['call'], position: number): Promise<void> {
    return new Promise((done) => {
      this.#requests.add({ call, position, done });
      this.wake();
    });
  }

  /** Has the task look for work, once the caller's own code has run: small writes made together share a frame. */
  wake(): void {
    if (this.#running) return;
    this.#running = true;
    void Promise.resolve().then(() => this.#run());
  }

  async #run(): Promise<void> {
    const { ring, frameSize } = this.#owner;
    try {
      for (;;) {
        if (this.#slice.isOver) await this.#slice.pause();
        if (this.#stopped) break;
        const request = this.#requests.first;
        const end = Math.min(this.#position + frameSize, ring.end, request?.position ?? Infinity);
        if (end > this.#position) {
          // A copy, since many outputs keep the array after they have said that they are done.
          await this.#sink.write(ring.copy(this.#position, end));
          this.#position = end;
          this.#owner.onProgress();
        } else if (request && request.position <= this.#position) {
          await this.#sink[request.call]();
          this.#stopped ||= request.call === 'close';
          this.#requests.take()?.done();
        } else {
          ring.wakeOnAppend(this);
          break;
        }
      }
    } catch (error) {
      this.#fail(error);
    }
    this.#running = false;
  }

  #fail(error: unknown): void {
    if (this.#stopped) return;
    this.abort(error);
    this.#owner.onFailure(error);
  }

  /** Stops without waiting for the output, and lets go of it. */
  abort(reason: unknown): void {
    if (this.#stopped) return;
    this.#stopped = true;
    for (let request; (request = this.#requests.take());) request.done();
    // There is already a reason to report, and a second failure would add nothing to it.
    new Promise((resolve) => resolve(this.#sink.abort(reason))).catch(() => {});
  }
}
