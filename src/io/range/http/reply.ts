import { EOFException, IOException } from '../../exceptions.js';
import { onAbort, throwIfAborted } from '../../abort.js';
import { PassingFailure } from './retries.js';
import { withoutQueries } from './without-queries.js';

export const enum Status {
  Ok = 200,
  PartialContent = 206,
  RequestTimeout = 408,
  RangeNotSatisfiable = 416,
  TooManyRequests = 429,
  InternalServerError = 500,
  NotImplemented = 501,
  VersionNotSupported = 505,
}

/** What one request may take. */
export interface Limits {
  readonly signal: AbortSignal;
  /** How long the server may be silent, in milliseconds. */
  readonly patience: number;
}

/** The answer to one `fetch`. No error holds the URL's query, which may be a secret. */
export class Reply {
  readonly status: number;

  private constructor(
    private readonly response: Response,
    private readonly limits: Limits,
  ) {
    this.status = response.status;
  }

  /** @throws PassingFailure if there is no answer, or its status says that the server may do better later. */
  static async to(url: string | URL, init: RequestInit, limits: Limits): Promise<Reply> {
    const failure = (cause: unknown): IOException => new IOException('The request failed', cause);
    const reply = new Reply(await waitFor(fetch(url, { ...init, signal: limits.signal }), limits, failure), limits);
    if (mayPass(reply.status)) throw new PassingFailure(reply.statusError(), reply.header('Retry-After'));
    return reply;
  }

  header(name: string): string | null {
    return this.response.headers.get(name);
  }

  get contentLength(): number | undefined {
    const digits = /^\d{1,15}$/.exec(this.header('Content-Length') ?? '');
    return digits ? +digits[0] : undefined;
  }

  /** `size` is `undefined` if the server does not know it. */
  get contentRange(): { first: number; last: number; size: number | undefined } | undefined {
    const parts = /^bytes (\d{1,15})-(\d{1,15})\/(?:(\d{1,15})|\*)$/i.exec(this.header('Content-Range') ?? '');
    return parts ? { first: +parts[1], last: +parts[2], size: parts[3] ? +parts[3] : undefined } : undefined;
  }

  /** Whether `fetch` decodes the body. It passes a coding that it does not know through, such as `aws-chunked`. */
  get isDecoded(): boolean {
    return /(^|,)\s*((x-)?gzip|deflate|br|zstd|dc[bz])\s*(,|$)/i.test(this.header('Content-Encoding') ?? '');
  }

  /** The body, which must have this length. */
  async *body(length: number): AsyncGenerator<Uint8Array> {
    const reader = this.response.body?.getReader();
    let received = 0;
    const failure = (cause: unknown): IOException =>
      this.error(`The reply broke off after ${received} of ${length} bytes`, cause);
    for (let chunk; reader && (chunk = (await waitFor(reader.read(), this.limits, failure)).value);) {
      received += chunk.length;
      if (received > length) throw this.error(`The reply is longer than the ${length} bytes that were asked for`);
      yield chunk;
    }
    if (received === length) return;
    const error = new EOFException(`The reply is short: it has ${received} of ${length} bytes`);
    throw new PassingFailure(Object.assign(error, { status: this.status }));
  }

  /** An error that has the reply's `status`. */
  error(message: string, cause?: unknown): IOException {
    return Object.assign(new IOException(message, cause), { status: this.status });
  }

  statusError(): IOException {
    return this.error(`The server answered with status ${this.status}`);
  }
}

function mayPass(status: number): boolean {
  if (status === Status.RequestTimeout || status === Status.TooManyRequests) return true;
  return status >= Status.InternalServerError && ![Status.NotImplemented, Status.VersionNotSupported].includes(status);
}

/** Waits for the network. If that fails or stays silent, another try may do better. */
async function waitFor<Result>(
  step: Promise<Result>,
  { signal, patience }: Limits,
  failure: (cause: unknown) => IOException,
): Promise<Result> {
  let timer;
  let stopListening: (() => void) | undefined;
  try {
    return await new Promise((resolve, reject) => {
      step.then(resolve, reject);
      throwIfAborted(signal);
      // Node's `fetch` may leave a read of the body pending after an abort, and the timer would keep the process alive.
      stopListening = onAbort(signal, reject);
      timer = setTimeout(() => reject(new IOException(`The server was silent for ${patience / 1000} s`)), patience);
    });
  } catch (cause) {
    throwIfAborted(signal);
    throw new PassingFailure(failure(withoutQueries(cause)));
  } finally {
    clearTimeout(timer);
    stopListening?.();
  }
}
