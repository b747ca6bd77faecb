import { type Limits, Reply, Status } from './reply.js';

/** Asks a server for parts of one file, and checks that each reply holds those bytes, of the same version of it. */
export class RemoteFile {
  size = 0;
  readonly #url: string | URL;
  readonly #init: RequestInit;
  #etag: string | undefined;
  #lastModified: string | undefined;
  /** Whether replies come without `Content-Range`, as those of another origin do unless it exposes that header. */
  #hidesRanges = false;

  constructor(url: string | URL, init: RequestInit) {
    this.#url = url;
    this.#init = init;
  }

  /** Learns the size, by asking for the first byte. */
  async open(limits: Limits): Promise<void> {
    const reply = await this.#get(0, 1, limits);
    if (await this.#isEmpty(reply, limits)) return;
    checkIsPart(reply);
    this.#checkVersion(reply);
    this.#hidesRanges = reply.header('Content-Range') === null;
    await drain(reply.body(this.#lengthOfPart(reply, 0, 1)));
    const size = this.#hidesRanges ? await this.#hiddenSize(reply, limits) : reply.contentRange?.size;
    if (size === undefined) throw reply.error("The server does not know the file's size: its Content-Range ends in *");
    this.size = size;
  }

  /** The bytes from `start` up to `end`, or the first of them: a server may send fewer (RFC 9110 §15.3.7). */
  async *part(start: number, end: number, limits: Limits): AsyncGenerator<Uint8Array> {
    const reply = await this.#get(start, end, limits);
    // A server may answer a range that is the whole file as if none had been asked for.
    const isWhole = reply.status === Status.Ok && end - start === this.size;
    if (isWhole) checkCoding(reply);
    const size = isWhole ? reply.contentLength : reply.contentRange?.size;
    if (reply.status === Status.RangeNotSatisfiable || (size ?? this.size) !== this.size) throw changedError(reply);
    this.#checkVersion(reply);
    if (!isWhole) checkIsPart(reply);
    yield* reply.body(isWhole ? this.size : this.#lengthOfPart(reply, start, end));
  }

  #get(start: number, end: number, limits: Limits): Promise<Reply> {
    return this.#send(this.#init, 'Range', `bytes=${start}-${end - 1}`, limits);
  }

  #send(init: RequestInit, header: string, value: string, limits: Limits): Promise<Reply> {
    const headers = new Headers(init.headers);
    headers.set(header, value);
    // A browser's cache would hide a change, and Chromium's makes requests for one URL wait for each other. Elsewhere
    // this would only add `Cache-Control: no-cache`, which sends a CDN to its origin.
    const isBrowser = (globalThis as { location?: unknown }).location !== undefined;
    return Reply.to(this.#url, { ...(isBrowser && { cache: 'no-store' }), ...init, headers }, limits);
  }

  /** The size by a `HEAD` request, if the server gives it. */
  async #sizeByHead(limits: Limits): Promise<number | undefined> {
    const reply = await this.#send({ ...this.#init, method: 'HEAD' }, 'Accept-Encoding', 'identity', limits);
    if (reply.status !== Status.Ok || reply.isDecoded) return undefined;
    this.#checkVersion(reply);
    return reply.contentLength;
  }

  /** An empty file has no first byte, which servers say in three ways. */
  async #isEmpty(reply: Reply, limits: Limits): Promise<boolean> {
    if (reply.status === Status.Ok) return reply.contentLength === 0;
    if (reply.status !== Status.RangeNotSatisfiable) return false;
    const range = reply.header('Content-Range');
    return range === null ? !(await this.#sizeByHead(limits)) : range === 'bytes */0';
  }

  /** A browser's `HEAD` may give the length of a compressed form, and not say so. So this sees that the file ends there. */
  async #hiddenSize(first: Reply, limits: Limits): Promise<number> {
    const size = await this.#sizeByHead(limits);
    if (size) {
      const last = await this.#get(size - 1, size + 1, limits);
      this.#checkVersion(last);
      if (last.status === Status.PartialContent && (last.contentLength ?? 1) === 1) {
        await drain(last.body(1));
        return size;
      }
    }
    throw first.error(
      "The reply has no Content-Range, and HEAD does not give the file's size: " +
        'a server of another origin must name Content-Range in Access-Control-Expose-Headers',
    );
  }

  /** How many of the bytes that were asked for a 206 holds. */
  #lengthOfPart(reply: Reply, start: number, end: number): number {
    const range = reply.contentRange;
    if (range) {
      if (range.first === start && range.last >= start && range.last < end) return range.last + 1 - start;
      throw reply.error(`The server sent another range: bytes ${range.first}-${range.last} for ${start}-${end - 1}`);
    }
    if (!this.#hidesRanges) throw reply.error('The reply has no valid Content-Range');
    // Nothing says which bytes a reply of another length holds.
    const { contentLength = end - start } = reply;
    if (contentLength === end - start) return contentLength;
    throw reply.error(`The server sent another range: ${contentLength} bytes for ${start}-${end - 1}`);
  }

  /** The ETag decides where there is one: the servers behind one name may each have their own date for a file. */
  #checkVersion(reply: Reply): void {
    if (reply.status !== Status.Ok && reply.status !== Status.PartialContent) return;
    // A proxy may weaken an ETag on some replies only.
    const etag = reply.header('ETag')?.replace(/^W\//, '');
    const lastModified = reply.header('Last-Modified') ?? undefined;
    const [now, first] = etag && this.#etag ? [etag, this.#etag] : [lastModified, this.#lastModified];
    if (now && first && now !== first) throw changedError(reply);
    this.#etag ??= etag;
    this.#lastModified ??= lastModified;
  }
}

function checkIsPart(reply: Reply): void {
  if (reply.status === Status.Ok) throw reply.error('The server ignores ranges: it sent the whole file');
  if (reply.status !== Status.PartialContent) throw reply.statusError();
  checkCoding(reply);
}

/** The range of a compressed reply counts compressed bytes. */
function checkCoding(reply: Reply): void {
  if (reply.isDecoded) {
    throw reply.error(
      `The server sent the range with a content coding (Content-Encoding: ${reply.header('Content-Encoding')})`,
    );
  }
}

function changedError(reply: Reply): Error {
  return reply.error('The file has changed on the server since it was opened');
}

/** A body that is read to its end leaves the connection open for the next request. */
async function drain(body: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const chunk of body) void chunk;
}
