import { Child, within } from './child.js';
import { OUTPUT_LIMIT, type Program, type Request, type Run, TOO_MUCH_OUTPUT } from './program.js';

/** A filter, which is started once for each request. */
export class Command implements Program {
  constructor(
    private readonly command: string[],
    private readonly timeoutSeconds: number,
  ) {}

  async run({ input, dictionary }: Request): Promise<Run | undefined> {
    if (dictionary) return undefined;
    const child = await Child.start(this.command, input);
    const chunks: Buffer[] = [];
    const finish = async (): Promise<Run['status']> => {
      let size = 0;
      for (let chunk = await child.read(); chunk; chunk = await child.read()) {
        chunks.push(chunk);
        size += chunk.length;
        if (size > OUTPUT_LIMIT) return `wrote ${TOO_MUCH_OUTPUT}`;
      }
      return child.exited;
    };
    const status = (await within(this.timeoutSeconds, finish())) ?? `did not finish in ${this.timeoutSeconds} s`;
    await child.stop();
    return { status, output: Buffer.concat(chunks), message: child.stderr.take() };
  }

  async close(): Promise<void> {}
}
