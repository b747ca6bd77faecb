// The runner's side of the protocol in docs/conformance.md.
import { Child, within } from './child.js';
import { OUTPUT_LIMIT, type Program, type Request, type Run, TOO_MUCH_OUTPUT } from './program.js';

const LINE_FEED = 10;
const LINE_LIMIT = 65_536;
const QUOTED_LENGTH = 80;
const NO_BYTES = Buffer.alloc(0);

/** How long an adapter has to end by itself, for example to write its coverage data. */
const CLOSING_SECONDS = 2;

/** The adapter has died or broken the protocol. */
class Breakdown extends Error {}

/** A process that answers one request after another. After a breakdown, the next request starts a new one. */
export class Adapter implements Program {
  private child?: Child;

  constructor(
    private readonly command: string[],
    private readonly timeoutSeconds: number,
    private readonly format: string,
  ) {}

  async run({ verb, input, dictionary = NO_BYTES, steps }: Request): Promise<Run | undefined> {
    const child = (this.child ??= await Child.start(this.command));
    const line = `${verb} ${this.format} ${input.length} ${dictionary.length} ${steps.input} ${steps.output}\n`;
    child.write(Buffer.concat([Buffer.from(line), input, dictionary]));
    try {
      const run = await within(this.timeoutSeconds, new ReplyReader(child).read());
      if (!run) throw new Breakdown(`did not answer in ${this.timeoutSeconds} s`);
      // What it has logged so far would only hide what it says if it breaks down later.
      child.stderr.take();
      return run === 'skip' ? undefined : run;
    } catch (error) {
      if (!(error instanceof Breakdown)) throw error;
      this.child = undefined;
      await child.stop();
      return { status: `the adapter ${error.message}`, output: NO_BYTES, message: child.stderr.take() };
    }
  }

  async close(): Promise<void> {
    await this.child?.end(CLOSING_SECONDS);
  }
}

/** Reads one reply. */
class ReplyReader {
  private unread: Buffer = NO_BYTES;

  constructor(private readonly child: Child) {}

  async read(): Promise<Run | 'skip'> {
    const reply = await this.parse((await this.line()).trimEnd());
    if (this.unread.length > 0) throw new Breakdown('wrote more than its reply');
    return reply;
  }

  private async parse(line: string): Promise<Run | 'skip'> {
    if (line === 'skip') return line;
    if (/^error( |$)/.test(line)) {
      return { status: 1, reply: 'error', output: NO_BYTES, message: line.slice('error '.length) };
    }
    const [, size, used] = /^ok (\d+) (\d+|-1)$/.exec(line)?.map(Number) ?? [];
    if (size === undefined) throw new Breakdown(`answered with no "ok SIZE USED", "error" or "skip": ${quote(line)}`);
    if (size > OUTPUT_LIMIT) throw new Breakdown(`announced ${TOO_MUCH_OUTPUT}`);
    return { status: 0, reply: 'ok', output: await this.bytes(size), message: '', used: used < 0 ? undefined : used };
  }

  private async line(): Promise<string> {
    while (!this.unread.includes(LINE_FEED)) {
      if (this.unread.length > LINE_LIMIT) throw new Breakdown('answered with a line that does not end');
      const chunk = await this.chunk();
      this.unread = this.unread.length > 0 ? Buffer.concat([this.unread, chunk]) : chunk;
    }
    return (await this.bytes(this.unread.indexOf(LINE_FEED) + 1)).toString();
  }

  private async bytes(count: number): Promise<Buffer> {
    const chunks = [this.unread];
    for (let size = this.unread.length; size < count; size += chunks.at(-1)!.length) chunks.push(await this.chunk());
    const all = chunks.length > 1 ? Buffer.concat(chunks) : this.unread;
    this.unread = all.subarray(count);
    return all.subarray(0, count);
  }

  private async chunk(): Promise<Buffer> {
    const chunk = await this.child.read();
    if (chunk) return chunk;
    const status = await this.child.exited;
    const ending = typeof status === 'string' ? status : `exited with status ${status}`;
    throw new Breakdown(`${ending} before its reply was complete`);
  }
}

function quote(line: string): string {
  return `"${line.length > QUOTED_LENGTH ? `${line.slice(0, QUOTED_LENGTH)}…` : line}"`;
}
