import { adoptViews, type Answer, GREETING, reviveError, stageViews } from './messages.js';
import type { PoolWorker } from './pool-worker.js';
import type { Task } from './task.js';

/** One to work on, and one to go on with while its answer travels. More would make other calls wait. */
const MAX_TASKS = 2;
const IDLE_MS = 5000;
/** A script that is not ours may never greet us, and never fail. */
const MAX_START_SECONDS = 10;

type NodeWorker = import('node:worker_threads').Worker;

/** Why a worker has gone by itself. */
export interface Failure {
  hadStarted: boolean;
  cause: unknown;
}

/** What a worker tells its pool. */
interface Owner {
  onRoom(): void;
  /** It has gone, and has not done `tasks`. Without a `failure`, it was told to. */
  onExit(thread: WorkerThread, tasks: Task[], failure?: Failure): void;
}

/** One worker, of Node or of the web, from its start to its end. */
export class WorkerThread {
  /** In the order of their answers. They are posted once the worker has greeted us. */
  tasks: Task[] = [];
  readonly #worker: PoolWorker & Partial<Pick<NodeWorker, 'ref' | 'unref'>>;
  readonly #owner: Owner;
  #state: 'starting' | 'running' | 'gone' = 'starting';
  #timer: ReturnType<typeof setTimeout>;

  constructor(worker: PoolWorker, owner: Owner) {
    this.#worker = worker;
    this.#owner = owner;
    this.#listen(worker as NodeWorker | Worker);
    // Counted in ticks, so that the time for which the calling thread is blocked does not count against the worker.
    let seconds = 0;
    this.#timer = setInterval(() => ++seconds === MAX_START_SECONDS && this.#die(), 1000);
    this.#timer.unref?.();
  }

  get hasRoom(): boolean {
    return this.tasks.length < MAX_TASKS;
  }

  add(task: Task): void {
    if (this.#state === 'starting' || this.#post(task)) this.tasks.push(task);
    this.review();
  }

  /** Keeps the process alive only while somebody waits for this worker, and lets it go once it has long been idle. */
  review(): void {
    if (this.#state === 'gone') return;
    if (this.tasks.some((task) => !task.isSettled)) this.#worker.ref?.();
    else this.#worker.unref?.();
    if (this.#state === 'starting') return;
    clearTimeout(this.#timer);
    if (this.tasks.length > 0) return;
    this.#timer = setTimeout(() => void this.stop(), IDLE_MS);
    this.#timer.unref?.();
  }

  /** Resolves when the thread has ended, in an engine that tells. */
  async stop(failure?: Failure): Promise<void> {
    this.#state = 'gone';
    clearTimeout(this.#timer);
    const ended = this.#worker.terminate();
    this.#owner.onExit(this, this.tasks.splice(0), failure);
    await ended;
  }

  #listen(worker: NodeWorker | Worker): void {
    if ('on' in worker) {
      worker.on('message', (message) => this.#receive(message));
      for (const type of ['error', 'messageerror']) worker.on(type, (error) => this.#die(error));
      worker.on('exit', () => this.#die());
      return;
    }
    // A web worker has no event for its end, which the program that made it can bring about.
    const terminate = worker.terminate.bind(worker);
    worker.terminate = () => {
      terminate();
      this.#die();
    };
    worker.addEventListener('message', ({ data }) => this.#receive(data));
    for (const type of ['error', 'messageerror']) {
      worker.addEventListener(type, (event) => {
        // Or the page would report it as uncaught.
        event.preventDefault();
        this.#die((event as ErrorEvent).message);
      });
    }
  }

  /** Returns whether an answer will come. */
  #post(task: Task): boolean {
    if (task.isSettled) return false;
    try {
      // Nothing is transferred: on Node 20 that would slow this thread's typed arrays by a fifth, for good.
      this.#worker.postMessage({ job: task.job.name, input: stageViews(task.input) });
      return true;
    } catch (error) {
      task.reject(error);
      return false;
    }
  }

  #receive(message: unknown): void {
    const answer: Answer | object = Object(message);
    // Any other message is not ours: under `--watch`, Node's workers report the files that they load.
    if (this.#state === 'starting' && typeof message === 'string') {
      if (message !== GREETING) return this.#die();
      this.#state = 'running';
      this.tasks = this.tasks.filter((task) => this.#post(task));
    } else if ('output' in answer) this.tasks.shift()?.resolve(adoptViews(answer.output));
    else if ('error' in answer) this.tasks.shift()?.reject(reviveError(answer.error));
    this.#owner.onRoom();
    this.review();
  }

  #die(cause?: unknown): void {
    if (this.#state !== 'gone') void this.stop({ hadStarted: this.#state === 'running', cause });
  }
}
