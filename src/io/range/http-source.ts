import { isCount } from '../arguments.js';
import { concatenate } from '../bytes.js';
import { IllegalArgumentException, IOException } from '../exceptions.js';
import { untilAborted } from '../abort.js';
import { Connections } from './http/connections.js';
import { download, type Link } from './http/download.js';
import { pullChunks } from './http/pull-chunks.js';
import { RemoteFile } from './http/remote-file.js';
import { Retries } from './http/retries.js';
import { SharedReads } from './http/shared-reads.js';
import { clipRange, MAX_READ_LENGTH, type RangeSource } from './range-source.js';

/** Options of {@link httpSource}. `null` means the default. */
export interface HttpSourceOptions {
  /** How many more tries follow a failure that may pass, such as a 503 or a dropped connection. The default is 3. */
  retries?: number | null;
  /** How many requests may be open at once. The default is 4. */
  connections?: number | null;
}

/**
 * A {@link RangeSource} for a file on a server that answers range requests. It asks for one byte, to learn the size.
 * Requests are queued, tried again, and resumed where they broke off, and reads that lie near each other share one.
 * `init` goes to every `fetch`. An abort rejects with the signal's reason.
 * @throws IOException, here or from a read, if a request keeps failing, the server ignores ranges, answers with another
 * range or with a content coding, or the file changes. One that comes of a reply has its `status`.
 */
export async function httpSource(
  url: string | URL,
  init?: RequestInit | null,
  options?: HttpSourceOptions | null,
): Promise<Required<RangeSource>> {
  const link = {
    file: new RemoteFile(url, init ?? {}),
    connections: new Connections(checkCount('connections', options?.connections ?? 4, 1)),
    retries: checkCount('retries', options?.retries ?? 3, 0),
  };
  await untilAborted([init?.signal], (opening) => {
    const retries = new Retries(link.retries, opening);
    const open = (signal: AbortSignal): Promise<void> => link.file.open({ signal, patience: retries.patience });
    return retries.run(() => link.connections.run(opening, open));
  });
  return new HttpSource(link, init?.signal);
}

function checkCount(name: string, count: number, least: number): number {
  if (isCount(count) && count >= least) return count;
  throw new IllegalArgumentException(`${name} must be an integer of at least ${least}`);
}

class HttpSource implements RangeSource {
  readonly size: number;
  readonly #link: Link;
  readonly #shared: SharedReads;
  readonly #closing = new AbortController();
  /** Those that end every read. */
  readonly #signals: (AbortSignal | null | undefined)[];

  constructor(link: Link, signal: AbortSignal | null | undefined) {
    this.size = link.file.size;
    this.#link = link;
    this.#shared = new SharedReads(this.size, (start, end, signal) => this.#fetchRange(start, end, signal));
    this.#signals = [this.#closing.signal, signal];
  }

  async read(position: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    const end = position + clipRange(this.size, position, length);
    return untilAborted([...this.#signals, signal], (over) =>
      end - position > MAX_READ_LENGTH ? this.#fetchRange(position, end, over) : this.#shared.read(position, end, over),
    );
  }

  async *stream(position: number, length: number, signal?: AbortSignal): AsyncIterable<Uint8Array> {
    const end = position + clipRange(this.size, position, length);
    yield* pullChunks((sink, over) => download(this.#link, position, end, sink, over), [...this.#signals, signal]);
  }

  close(): void {
    this.#closing.abort(new IOException('The source is closed'));
    this.#shared.clear();
  }

  async #fetchRange(start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    await download(this.#link, start, end, (chunk) => void chunks.push(chunk), signal);
    return concatenate(chunks);
  }
}
