import { fstatSync } from 'node:fs';
import { CRC32 } from '../../checksum/crc32.js';
import { type ByteString, printable } from './byte-string.js';
import { Decompression, type Summary } from './operations/decompression.js';
import { DescriptorWriter, DISCARD, DescriptorReader } from './descriptors.js';
import { type Input, inputsAt, isSameFile, standardInput } from './files/inputs.js';
import { formatRatio, Listing, memberLine } from './operations/listing.js';
import { restoredPath } from './files/names.js';
import { helpText, type Options, parseOptions } from './options.js';
import { Failure, UsageError } from './problems.js';
import { ProgressBar } from './progress-bar.js';
import { removeInput, type Target, writeOutputFile } from './files/outputs.js';
import { type ExitStatus, Reporter } from './reporter.js';
import { deliverSignals, stopCatchingSignals } from './signals.js';

/** The longest that a caught signal waits. */
const SIGNAL_INTERVAL_MS = 20;
/** A socket, which is what Node and some shells give a child for a pipe, is reset if it is closed with data unread. */
const READER_GONE: (string | undefined)[] = ['EPIPE', 'ECONNRESET'];

/** What the command needs of the process that it runs in. */
export interface Host {
  stdin: number;
  stdout: number;
  stderr: number;
  version: string;
  /** The width of one of those three descriptors, or `undefined` if it is not a terminal. */
  terminalColumns(fd: number): number | undefined;
}

/** Runs the command, and returns how its process should end. */
export async function run(args: readonly ByteString[], host: Host): Promise<ExitStatus | 'SIGPIPE'> {
  const reporter = new Reporter(host.stderr);
  const stdout = new DescriptorWriter(host.stdout, 'stdout');
  try {
    const options = parseOptions(args);
    reporter.verbosity = options.verbosity;
    if (options.action === 'help') stdout.print(helpText());
    else if (options.action === 'version') stdout.print(`jinflate ${host.version}\n`);
    else await new Command(options, host, stdout, reporter).run();
    stdout.flush();
  } catch (problem) {
    if (READER_GONE.includes(stdout.faultCode)) return 'SIGPIPE';
    if (problem instanceof UsageError) reporter.error(`${problem.message}; try 'jinflate --help'`);
    else reporter.report(problem);
  } finally {
    await stopCatchingSignals();
  }
  return reporter.status;
}

/** Takes each input through the action that the options ask for. */
class Command {
  readonly #options: Options;
  readonly #host: Host;
  readonly #stdout: DescriptorWriter;
  readonly #reporter: Reporter;
  readonly #listing: Listing;
  #nextSignalTime = 0;

  constructor(options: Options, host: Host, stdout: DescriptorWriter, reporter: Reporter) {
    this.#options = options;
    this.#host = host;
    this.#stdout = stdout;
    this.#reporter = reporter;
    this.#listing = new Listing(options.verbosity);
  }

  async run(): Promise<void> {
    const { paths } = this.#options;
    for (const path of paths.length > 0 ? paths : ['-']) {
      const inputs = path === '-' ? [await this.#standardInput()] : inputsAt(path, this.#options, this.#reporter);
      for (const input of inputs) {
        try {
          await this.#process(input);
        } catch (problem) {
          // Every later file would meet the same fault of standard output.
          if (this.#stdout.faultCode) throw problem;
          this.#reporter.report(problem);
        }
      }
    }
    if (paths.length > 1) this.#stdout.print(this.#listing.totals());
  }

  async #standardInput(): Promise<Input> {
    const { stdin } = this.#host;
    if (!this.#options.force && this.#host.terminalColumns(stdin) !== undefined) {
      throw new UsageError('compressed data is not read from a terminal without -f');
    }
    await stopCatchingSignals();
    return standardInput(stdin);
  }

  async #process(input: Input): Promise<void> {
    const options = this.#options;
    const action = options.action === 'replace' && input.isStandardInput ? 'print' : options.action;
    if (action === 'print') this.#checkNotStdout(input);
    const source = new DescriptorReader(input.fd, input.name);
    const bar = this.#progressBar(input, action === 'print' || action === 'members');
    const decompression = new Decompression(source, {
      ...options,
      copiesPlainData: options.force && (action === 'print' || action === 'test'),
      onProgress: () => {
        bar.update(source.bytesRead);
        return this.#heedSignals();
      },
    });

    let target: Target;
    let summary: Summary;
    try {
      await decompression.start();
      target = this.#targetOf(input, decompression);
      if (action === 'replace') summary = await writeOutputFile(input, decompression, target, options);
      else if (action === 'list') summary = await this.#list(decompression, target, bar);
      else if (action === 'members') summary = await this.#listMembers(input, decompression);
      else summary = await decompression.copyTo(action === 'print' ? this.#stdout : DISCARD);
    } finally {
      bar.clear();
    }

    this.#warnOfTrailingData(input, summary);
    if (action === 'replace' && !options.keep) removeInput(input);
    if (options.verbosity === 'verbose')
      this.#tellOutcome(input, action === 'replace' ? target.path : 'stdout', summary);
  }

  /** `jinflate -cf log >> log` would read its own output until the disk is full. */
  #checkNotStdout({ name, stats }: Input): void {
    if (stats.isFile() && stats.size > 0n && isSameFile(stats, fstatSync(this.#host.stdout, { bigint: true }))) {
      throw new Failure(`${name} is also standard output`);
    }
  }

  #targetOf({ outputName, stats }: Input, { header }: Decompression): Target {
    if (!this.#options.restoreName || !header) return { path: outputName, metadata: stats };
    const mtimeNs = header.mtime === 0 ? stats.mtimeNs : BigInt(header.mtime) * 1_000_000_000n;
    return { path: restoredPath(outputName, header.name), metadata: { ...stats, mtimeNs } };
  }

  /** Decodes the whole file: its last four bytes give only the last member's size, modulo 4 GiB. */
  async #list(decompression: Decompression, { path, metadata }: Target, bar: ProgressBar): Promise<Summary> {
    const crc = new CRC32();
    const showsCrc = this.#options.verbosity === 'verbose';
    const summary = await decompression.copyTo(
      showsCrc ? { ...DISCARD, write: (bytes) => crc.update(bytes) } : DISCARD,
    );
    const modified = new Date(Number(metadata.mtimeNs / 1_000_000n));
    bar.clear();
    this.#stdout.print(this.#listing.add({ ...summary, name: path, modified, crc: crc.getValue() }));
    this.#stdout.flush();
    return summary;
  }

  #listMembers({ name }: Input, decompression: Decompression): Promise<Summary> {
    if (!decompression.header) throw new Failure(`${name}: only gzip data has members`);
    const stdout = this.#stdout;
    const sink = { ...DISCARD, flush: () => stdout.flush() };
    return decompression.copyTo(sink, (member) => stdout.print(memberLine(name, member)));
  }

  #warnOfTrailingData({ name }: Input, { trailing }: Summary): void {
    if (!trailing || (trailing.kind === 'zeros' && this.#options.verbosity !== 'verbose')) return;
    const what = trailing.kind === 'zeros' ? 'zero bytes' : 'garbage';
    this.#reporter.warn(`${name}: decompression OK, trailing ${what} ignored at offset ${trailing.offset}`);
  }

  /** gzip's line for `-v`. */
  #tellOutcome({ name, isStandardInput }: Input, outputName: ByteString, summary: Summary): void {
    const { action, keep } = this.#options;
    const label = isStandardInput ? '' : `${printable(name)}:\t`;
    if (action === 'test') this.#reporter.print(`${label} OK\n`);
    if ((action === 'replace' || action === 'print') && !isStandardInput) {
      const outcome = `${keep ? 'created' : 'replaced with'} ${printable(outputName)}`;
      this.#reporter.print(`${label}${formatRatio(summary)} -- ${outcome}\n`);
    }
  }

  #progressBar({ name, stats }: Input, writesToStdout: boolean): ProgressBar {
    const columns = (): number | undefined => {
      if (this.#options.verbosity === 'quiet' || (writesToStdout && this.#mayStdoutReachTerminal())) return undefined;
      return this.#host.terminalColumns(this.#host.stderr);
    };
    const screen = { columns, print: (text: string) => this.#reporter.print(text) };
    return new ProgressBar(screen, name, stats.isFile() ? Number(stats.size) : 0);
  }

  /** A bar would be drawn into that output, or into the screen of a pager at the end of a pipe. */
  #mayStdoutReachTerminal(): boolean {
    const { stdout } = this.#host;
    const stats = fstatSync(stdout);
    return stats.isFIFO() || stats.isSocket() || this.#host.terminalColumns(stdout) !== undefined;
  }

  #heedSignals(): Promise<void> | undefined {
    const now = performance.now();
    if (now < this.#nextSignalTime) return undefined;
    this.#nextSignalTime = now + SIGNAL_INTERVAL_MS;
    return deliverSignals();
  }
}
