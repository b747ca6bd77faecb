import type { WorkerPool } from '../parallel/pool.js';
import { type ByteString, printable } from './byte-string.js';
import { DescriptorReader, type DescriptorWriter, type Writer } from './descriptors.js';
import type { AtomicFile } from './files/atomic-file.js';
import type { CommitBatch } from './files/commit-batch.js';
import type { Input } from './files/inputs.js';
import { removeInput, type Target, writeOutputFile } from './files/outputs.js';
import { isSameFile, statsOfStream } from './files/stats.js';
import type { Host } from './host.js';
import { type Options, replacesFiles, writesFiles } from './options.js';
import { Failure } from './problems.js';
import { ProgressBar } from './progress-bar.js';
import type { Reporter } from './reporter.js';
import { deliverSignals } from '../node/signals.js';

/** The longest that a caught signal waits. */
const SIGNAL_INTERVAL_MS = 20;

/** What all the inputs of one run share. */
export interface Context {
  options: Options;
  host: Host;
  stdout: DescriptorWriter;
  reporter: Reporter;
  batch: CommitBatch;
  pool: WorkerPool;
}

/** What the command does with one input. It reads and writes only through the job, and never touches a file's name. */
export type Operation = (job: Job) => Promise<void>;

/** The work on one input. It gives every operation the same safe output, progress bar and handling of signals. */
export class Job {
  readonly input: Input;
  readonly source: DescriptorReader;
  readonly options: Options;
  readonly stdout: DescriptorWriter;
  /** It starts no worker until it is given work for one. */
  readonly pool: WorkerPool;
  /** Whether {@link writeOutput} makes a file. Otherwise it writes to standard output. */
  readonly writesFile: boolean;
  readonly #host: Host;
  readonly #reporter: Reporter;
  readonly #batch: CommitBatch;
  readonly #bar: ProgressBar;
  #nextPauseTime = 0;
  /** Why the input was not removed, to be reported after any warning about its data. */
  #removalProblem: unknown;

  constructor(input: Input, { options, host, stdout, reporter, batch, pool }: Context) {
    this.input = input;
    this.source = new DescriptorReader(input.fd, input.name, !input.stats.isFile());
    this.options = options;
    this.stdout = stdout;
    this.pool = pool;
    this.writesFile = writesFiles(options) && !input.isStandardInput;
    this.#host = host;
    this.#reporter = reporter;
    this.#batch = batch;
    const screen = { columns: () => this.#barColumns(), print: (text: string) => reporter.print(text) };
    this.#bar = new ProgressBar(screen, input.name, input.stats.isFile() ? Number(input.stats.size) : 0);
  }

  async run(operation: Operation): Promise<void> {
    try {
      await operation(this);
    } finally {
      await this.#bar.clear();
    }
  }

  /** To be awaited for each chunk that is read or written: it draws the progress bar, and lets signals in. */
  readonly onProgress = (): Promise<void> | undefined => {
    const now = performance.now();
    if (now < this.#nextPauseTime) return undefined;
    this.#nextPauseTime = now + SIGNAL_INTERVAL_MS;
    return this.#bar.update(this.source.bytesRead).then(deliverSignals);
  };

  /** Has `write` make the input's output. If that is a file, it appears whole or not at all, and may replace the input. */
  async writeOutput<T>(write: (writer: Writer) => Promise<T>, target?: Target): Promise<T> {
    const { input, options, stdout } = this;
    if (this.writesFile) {
      target ??= { path: input.outputName, metadata: input.stats };
      await this.#batch.makeWayFor([target.path]);
      const commit = (file: AtomicFile): Promise<void> =>
        this.#batch.commit(file, input.name, () => this.#removeInput());
      return writeOutputFile(input, target, options, commit, write);
    }
    this.#checkNotStdout();
    try {
      return await write(stdout);
    } finally {
      await stdout.flush();
    }
  }

  /** Once the output is whole: prints gzip's line for `-v`, or throws why the input could not be removed. */
  async reportOutcome(ratio: string, outputName = this.input.outputName): Promise<void> {
    const { input, options } = this;
    if (this.#removalProblem) throw this.#removalProblem;
    if (input.isStandardInput) return;
    const outcome = options.keep ? 'created' : 'replaced with';
    await this.tell(`${ratio} -- ${outcome} ${printable(outputName)}`);
  }

  /** Prints a line about the input on standard error, if `-v` was given. */
  async tell(text: string): Promise<void> {
    if (this.options.verbosity !== 'verbose') return;
    const { name, isStandardInput } = this.input;
    await this.#bar.clear();
    await this.#reporter.print(`${isStandardInput ? '' : `${printable(name)}:\t`}${text}\n`);
  }

  async warn(message: ByteString): Promise<void> {
    await this.#bar.clear();
    await this.#reporter.warn(`${this.input.name}: ${message}`);
  }

  /** As {@link warn}, with no effect on the exit status. */
  async note(message: ByteString): Promise<void> {
    await this.#bar.clear();
    await this.#reporter.note(`${this.input.name}: ${message}`);
  }

  /** Prints text on standard output at once, clear of the progress bar. */
  async print(text: string): Promise<void> {
    await this.#bar.clear();
    await this.stdout.print(text);
    await this.stdout.flush();
  }

  #removeInput(): void {
    try {
      if (replacesFiles(this.options) && !this.options.keep) removeInput(this.input);
    } catch (problem) {
      this.#removalProblem = problem;
    }
  }

  /** `jinflate -cf log >> log` would read its own output until the disk is full. */
  #checkNotStdout(): void {
    const { name, stats } = this.input;
    if (stats.isFile() && stats.size > 0n && isSameFile(stats, statsOfStream(this.#host.stdout))) {
      throw new Failure(`${name} is also standard output`);
    }
  }

  #barColumns(): number | undefined {
    const { verbosity, action } = this.options;
    const printsWhileWorking = !this.writesFile && action !== 'test' && action !== 'list';
    if (verbosity === 'quiet' || (printsWhileWorking && this.#mayStdoutReachTerminal())) return undefined;
    return this.#host.terminalColumns(this.#host.stderr);
  }

  /** A bar would be drawn into that output, or into the screen of a pager at the end of a pipe. */
  #mayStdoutReachTerminal(): boolean {
    const { stdout } = this.#host;
    const stats = statsOfStream(stdout);
    return stats.isFIFO() || stats.isSocket() || this.#host.terminalColumns(stdout) !== undefined;
  }
}
