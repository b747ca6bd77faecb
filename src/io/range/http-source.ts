import { concatenate } from '../bytes.js';
import { EOFException, IOException } from '../exceptions.js';
import { throwIfAborted } from './abort.js';
import { clipRange, type RangeSource } from './range-source.js';

const enum Status {
  Ok = 200,
  PartialContent = 206,
  RangeNotSatisfiable = 416,
}

/** The headers that tell one version of a file from another. */
const VALIDATORS = ['ETag', 'Last-Modified'];

/**
 * A {@link RangeSource} for a file on a server that answers range requests. It asks for one byte, to learn the size.
 * `init` goes to every `fetch`. An abort rejects with the signal's reason.
 * @throws IOException, here or from a read, if a request fails, the server ignores ranges, answers with another range
 * or with a content coding, or the file changes.
 */
export async function httpSource(url: string | URL, init?: RequestInit): Promise<Required<RangeSource>> {
  const file = new RemoteFile(url, init ?? {});
  await file.open();
  return file;
}

class RemoteFile implements RangeSource {
  size = 0;
  readonly #url: string | URL;
  readonly #init: RequestInit;
  readonly #requests = new Set<RangeRequest>();
  /** The validators of the first reply. */
  #version: (string | null)[] = [];
  #isClosed = false;

  constructor(url: string | URL, init: RequestInit) {
    this.#url = url;
    this.#init = init;
  }

  async open(): Promise<void> {
    const request = new RangeRequest([this.#init.signal]);
    try {
      const reply = await request.send(this.#url, this.#init, 0, 1);
      if (isEmptyFile(reply)) return;
      this.size = checkReply(reply, 0, 1);
      this.#version = VALIDATORS.map((name) => reply.headers.get(name));
      // A body that is read to its end leaves the connection open for the next request.
      for await (const chunk of request.body(reply, 1)) void chunk;
    } finally {
      request.end();
    }
  }

  async read(position: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    const chunks = [];
    for await (const chunk of this.stream(position, length, signal)) chunks.push(chunk);
    return concatenate(chunks);
  }

  async *stream(position: number, length: number, signal?: AbortSignal): AsyncIterable<Uint8Array> {
    if (this.#isClosed) throw closedError();
    const count = clipRange(this.size, position, length);
    if (count === 0) return;
    const request = new RangeRequest([this.#init.signal, signal]);
    this.#requests.add(request);
    try {
      const reply = await request.send(this.#url, this.#init, position, count);
      if (this.#hasChanged(reply)) throw new IOException('The file has changed on the server since it was opened');
      // A server may answer a range that is the whole file as if none had been asked for.
      if (reply.status === Status.Ok && count === this.size) checkCoding(reply);
      else checkReply(reply, position, count);
      yield* request.body(reply, count);
    } finally {
      this.#requests.delete(request);
      request.end();
    }
  }

  #hasChanged(reply: Response): boolean {
    if (!reply.ok) return reply.status === Status.RangeNotSatisfiable;
    const differs = (now: unknown, first: unknown): boolean => now != null && first != null && now !== first;
    return (
      differs(contentRangeOf(reply)?.size, this.size) ||
      VALIDATORS.some((name, index) => differs(reply.headers.get(name), this.#version[index]))
    );
  }

  close(): void {
    this.#isClosed = true;
    for (const request of this.#requests) request.end(closedError());
  }
}

/** One `fetch`, which any of several signals can abort. */
class RangeRequest {
  readonly #controller = new AbortController();
  readonly #signals: (AbortSignal | null | undefined)[];
  readonly #onAbort = (): void => this.end(this.#signals.find((signal) => signal?.aborted)?.reason);

  constructor(signals: (AbortSignal | null | undefined)[]) {
    this.#signals = signals;
    for (const signal of signals) throwIfAborted(signal);
    for (const signal of signals) signal?.addEventListener('abort', this.#onAbort);
  }

  send(url: string | URL, init: RequestInit, position: number, length: number): Promise<Response> {
    const headers = new Headers(init.headers);
    headers.set('Range', `bytes=${position}-${position + length - 1}`);
    // A browser's cache would hide a change, and Chromium's makes requests for one URL wait for each other.
    return this.#await(fetch(url, { cache: 'no-store', ...init, headers, signal: this.#controller.signal }));
  }

  /** The reply's body, which must have this length. */
  async *body(reply: Response, length: number): AsyncIterable<Uint8Array> {
    const reader = reply.body?.getReader();
    let received = 0;
    while (reader) {
      const { value } = await this.#await(reader.read(), `The reply broke off after ${received} of ${length} bytes`);
      if (value === undefined) break;
      received += value.length;
      if (received > length) throw new IOException(`The reply is longer than the ${length} bytes that were asked for`);
      yield value;
    }
    if (received < length) throw new EOFException(`The reply is short: it has ${received} of ${length} bytes`);
  }

  /** The message leaves the URL out, since it may hold a secret. */
  async #await<T>(step: Promise<T>, problem = 'The request failed'): Promise<T> {
    try {
      return await step;
    } catch (error) {
      throwIfAborted(this.#controller.signal);
      throw new IOException(problem, error);
    }
  }

  /** Drops what is still to come. */
  end(reason?: unknown): void {
    for (const signal of this.#signals) signal?.removeEventListener('abort', this.#onAbort);
    this.#controller.abort(reason);
  }
}

/** An empty file has no first byte, which servers say in two ways. */
function isEmptyFile({ status, headers }: Response): boolean {
  if (status === Status.Ok) return headers.get('Content-Length') === '0';
  return status === Status.RangeNotSatisfiable && headers.get('Content-Range') === 'bytes */0';
}

function contentRangeOf(reply: Response): { first: number; last: number; size: number } | undefined {
  const numbers = /^bytes (\d{1,15})-(\d{1,15})\/(\d{1,15})$/i.exec(reply.headers.get('Content-Range') ?? '');
  return numbers ? { first: +numbers[1], last: +numbers[2], size: +numbers[3] } : undefined;
}

/** Rejects a reply that is not the range that was asked for, and returns the file's size. */
function checkReply(reply: Response, position: number, length: number): number {
  if (reply.status === Status.Ok) throw new IOException('The server ignores ranges: it sent the whole file');
  if (reply.status !== Status.PartialContent) throw new IOException(`The server answered with status ${reply.status}`);
  checkCoding(reply);
  const range = contentRangeOf(reply);
  if (range === undefined) {
    throw new IOException(
      "The reply has no Content-Range with the file's size: " +
        'a server of another origin must name it in Access-Control-Expose-Headers',
    );
  }
  const last = position + length - 1;
  if (range.first !== position || range.last !== last) {
    throw new IOException(`The server sent another range: bytes ${range.first}-${range.last} for ${position}-${last}`);
  }
  return range.size;
}

/** The range of a compressed reply counts compressed bytes, and `fetch` would try to decode them. */
function checkCoding(reply: Response): void {
  const coding = reply.headers.get('Content-Encoding');
  if (coding && coding.toLowerCase() !== 'identity') {
    throw new IOException(`The server sent the range with a content coding (Content-Encoding: ${coding})`);
  }
}

function closedError(): IOException {
  return new IOException('The source is closed');
}
