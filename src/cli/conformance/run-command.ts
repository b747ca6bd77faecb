import { type ChildProcess, spawn } from 'node:child_process';

/** How a run of the decoder under test ended. */
export interface Run {
  output: Buffer;
  /** The start of its standard error. */
  message: string;
  /** Its exit status, or in words why it has none. */
  status: number | string;
}

/** Far more than any vector holds, and little enough to stop a decoder that writes for ever. */
const OUTPUT_LIMIT_MIB = 16;
const MESSAGE_LIMIT = 2000;
const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Each run gets a process group, so that stopping a wrapper script also stops the decoder that it started. */
const HAS_PROCESS_GROUPS = process.platform !== 'win32';
const running = new Set<ChildProcess>();

function kill(child: ChildProcess): void {
  if (!HAS_PROCESS_GROUPS || child.pid === undefined) return void child.kill('SIGKILL');
  try {
    process.kill(-child.pid, 'SIGKILL');
  } catch {
    // The group has already ended.
  }
}

/** The terminal's Ctrl-C does not reach other process groups, so it is passed on. */
function interrupt(signal: NodeJS.Signals): void {
  for (const child of running) {
    kill(child);
    forget(child);
  }
  process.kill(process.pid, signal);
}

function remember(child: ChildProcess): void {
  if (running.size === 0) for (const signal of INTERRUPTS) process.on(signal, interrupt);
  running.add(child);
}

function forget(child: ChildProcess): void {
  running.delete(child);
  if (running.size === 0) for (const signal of INTERRUPTS) process.off(signal, interrupt);
}

/** Runs a command, without a shell, on one input. Rejects only if the command cannot be started. */
export function runCommand([program, ...args]: string[], input: Uint8Array, timeoutSeconds: number): Promise<Run> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { detached: HAS_PROCESS_GROUPS });
    child.on('error', (error: NodeJS.ErrnoException) => {
      reject(new Error(`cannot run ${program}: ${error.code === 'ENOENT' ? 'not found' : error.message}`));
    });
    if (child.pid === undefined) return;
    remember(child);

    const chunks: Buffer[] = [];
    let outputSize = 0;
    let message = '';
    let stoppedFor: string | undefined;
    const stop = (reason: string): void => {
      stoppedFor ??= reason;
      kill(child);
      // A process that has left the group may still hold the pipes open.
      child.stdout.destroy();
      child.stderr.destroy();
    };
    const timer = setTimeout(stop, timeoutSeconds * 1000, `did not finish in ${timeoutSeconds} s`);

    child.stdout.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      outputSize += chunk.length;
      if (outputSize > OUTPUT_LIMIT_MIB * 2 ** 20) stop(`wrote more than ${OUTPUT_LIMIT_MIB} MiB`);
    });
    child.stderr.setEncoding('utf8').on('data', (text: string) => (message = (message + text).slice(0, MESSAGE_LIMIT)));
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      forget(child);
      const output = Buffer.concat(chunks);
      resolve({ output, message: message.trim(), status: stoppedFor ?? status ?? `was killed by ${signal}` });
    });
    // A decoder may stop reading at a fault, which breaks the pipe.
    child.stdin.on('error', () => {}).end(input);
  });
}
