import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { setImmediate as pollOnce } from 'node:timers/promises';
import { reasonOf } from '../../node/system-calls.js';
import { Transcript } from './messages.js';
import { closeAll, openInput, openPipe } from './stdio.js';

/** Each child leads a process group, so that stopping a wrapper script also stops the decoder that it started. */
const HAS_PROCESS_GROUPS = process.platform !== 'win32';
const running = new Set<Child>();

/** The terminal's Ctrl-C does not reach other process groups, so the runner must call this before it dies. */
export function killChildren(): void {
  for (const child of running) child.kill();
}

/** Resolves as `promise` does, or to `undefined` when the time is up. */
export async function within<T>(seconds: number, promise: Promise<T>): Promise<T | undefined> {
  let timer;
  const timeUp = new Promise<undefined>((resolve) => {
    // If the runner itself was held up, what came in the meantime still counts.
    timer = setTimeout(() => resolve(pollOnce(undefined)), seconds * 1000);
  });
  try {
    return await Promise.race([promise, timeUp]);
  } finally {
    clearTimeout(timer);
  }
}

// A process that a child has started may hold its streams open for ever, so the wait for their ends is limited.
/** Long enough for a process that is still passing the output on. */
const OUTPUT_LINGER_SECONDS = 1;
/** By then the child's group has been killed, and only a process that has left it can be waited for. */
const ERROR_LINGER_SECONDS = 0.1;

/** For standard input, output and error. Where there is none, Node makes a socket. */
type Descriptors = (number | undefined)[];

/** A process of the program under test, with all the processes that it starts. */
export class Child {
  readonly stderr = new Transcript();
  /** Resolves to the exit status, or in words to why there is none. */
  readonly exited: Promise<number | string>;
  private readonly pid: number;
  private readonly input: Writable | null;
  private readonly output: Readable;
  private readonly errors: Readable;
  private readonly chunks: AsyncIterator<Buffer, undefined>;

  /** Starts a command, without a shell, and with all its input if that is known. Rejects if it cannot be started. */
  static async start([program, ...args]: string[], input?: Uint8Array): Promise<Child> {
    const pipes = [input ? undefined : openPipe(), openPipe(), openPipe()];
    const childEnds = [input ? openInput(input) : pipes[0]?.reader, pipes[1]?.writer, pipes[2]?.writer];
    const ownEnds = [pipes[0]?.writer, pipes[1]?.reader, pipes[2]?.reader];
    const child = spawn(program, args, { detached: HAS_PROCESS_GROUPS, stdio: childEnds.map((fd) => fd ?? 'pipe') });
    closeAll(childEnds);
    if (child.pid !== undefined) return new Child(child, ownEnds, input);

    closeAll(ownEnds);
    const [error] = (await once(child, 'error')) as [NodeJS.ErrnoException];
    throw new Error(`cannot run ${program}: ${error.code === 'ENOENT' ? 'not found' : reasonOf(error)}`);
  }

  private constructor(child: ChildProcess, [inFd, outFd, errorFd]: Descriptors, input?: Uint8Array) {
    this.pid = child.pid!;
    running.add(this);

    this.input = inFd === undefined ? child.stdin : new Socket({ fd: inFd, readable: false });
    // A child that stops reading breaks the pipe. How it ends says more than that error.
    this.input?.on('error', () => {});
    if (input) this.input?.end(input);
    this.output = outFd === undefined ? child.stdout! : new Socket({ fd: outFd, writable: false });
    this.chunks = this.output[Symbol.asyncIterator]();
    this.errors = errorFd === undefined ? child.stderr! : new Socket({ fd: errorFd, writable: false });
    this.errors.setEncoding('utf8').on('data', (text: string) => this.stderr.add(text));
    this.exited = new Promise((resolve) => {
      child.on('exit', (status, signal) => resolve(status ?? `was killed by ${signal}`));
    });
    void this.exited.then(() => closeWithin(OUTPUT_LINGER_SECONDS, this.output));
  }

  write(bytes: Uint8Array): void {
    this.input?.write(bytes);
  }

  /** The next chunk of its output, or `undefined` at the end. */
  async read(): Promise<Buffer | undefined> {
    // The iterator rejects if the stream has been closed at this end.
    return (await this.chunks.next().catch(() => undefined))?.value;
  }

  /** Ends its input, and gives it some time to exit before it is stopped. */
  async end(seconds: number): Promise<void> {
    this.input?.end();
    await within(seconds, this.exited);
    await this.stop();
  }

  /** Kills what is left of the group, reads the rest of standard error, and closes the streams. */
  async stop(): Promise<void> {
    this.kill();
    this.input?.destroy();
    this.output.destroy();
    await closeWithin(ERROR_LINGER_SECONDS, this.errors);
  }

  kill(): void {
    if (!running.delete(this)) return;
    try {
      process.kill(HAS_PROCESS_GROUPS ? -this.pid : this.pid, 'SIGKILL');
    } catch {
      // They have all ended.
    }
  }
}

async function closeWithin(seconds: number, stream: Readable): Promise<void> {
  if (!stream.destroyed) await within(seconds, new Promise((resolve) => stream.on('close', resolve)));
  stream.destroy();
}
