// A server on the loopback address that serves one file by ranges, rightly or with a fault.
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline, Readable } from 'node:stream';

export type Fault =
  | 'ignores ranges'
  | 'another range'
  | 'content coding'
  | 'no Content-Range'
  | 'short body'
  | 'long body'
  | 'broken connection'
  | 'stalls'
  | 'silent'
  | 'hangs up'
  | 'first part'
  | 'unavailable'
  | 'not found';

/** What is served: a `Uint8Array` will do, and so will something too large to be one. */
export interface ServedFile {
  readonly length: number;
  subarray(start: number, end: number): Uint8Array;
}

const CHUNK_SIZE = 65536;

/** Its public fields may be changed between requests. Any origin may use it. */
export class RangeServer {
  url = '';
  etag: string | null = '"1"';
  /** A function is asked at each request. */
  fault: Fault | null | (() => Fault | null) = null;
  /** The headers that another origin may see, beside those that it always may. */
  exposed = 'Content-Range, Content-Encoding, ETag';
  /** How many milliseconds pass before each answer. */
  latency = 0;
  /** The ranges that were asked for. */
  readonly requests: { position: number; length: number }[] = [];
  /** How many replies are neither finished nor dropped. */
  pending = 0;
  readonly #server = createServer((request, response) => {
    this.pending++;
    response.on('close', () => this.pending--);
    if (this.latency > 0) setTimeout(() => this.#answer(request, response), this.latency);
    else this.#answer(request, response);
  });

  private constructor(public file: ServedFile) {}

  static async start(file: ServedFile): Promise<RangeServer> {
    const server = new RangeServer(file);
    await new Promise<void>((resolve) => server.#server.listen(0, '127.0.0.1', resolve));
    server.url = `http://127.0.0.1:${(server.#server.address() as AddressInfo).port}/file`;
    return server;
  }

  async close(): Promise<void> {
    this.#server.closeAllConnections();
    await new Promise((resolve) => this.#server.close(resolve));
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    const { file } = this;
    const fault = typeof this.fault === 'function' ? this.fault() : this.fault;
    const range = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '');
    if (range) this.requests.push({ position: +range[1], length: +range[2] + 1 - +range[1] });
    response.setHeader('Access-Control-Allow-Origin', '*');
    response.setHeader('Access-Control-Expose-Headers', this.exposed);
    if (this.etag) response.setHeader('ETag', this.etag);

    if (fault === 'not found') return void response.writeHead(404).end();
    if (fault === 'unavailable') return void response.writeHead(503).end();
    if (fault === 'hangs up') return void response.destroy();
    if (fault === 'silent') return;
    if (request.method === 'HEAD') return void response.writeHead(200, { 'Content-Length': file.length }).end();
    if (!range || fault === 'ignores ranges') return send(response, file, 0, file.length);
    const start = +range[1] + (fault === 'another range' ? 1 : 0);
    const length = +range[2] + 1 - +range[1];
    const end = Math.min(start + (fault === 'first part' ? Math.ceil(length / 2) : length), file.length);
    if (start >= end) return void response.writeHead(416, { 'Content-Range': `bytes */${file.length}` }).end();

    response.statusCode = 206;
    if (fault !== 'no Content-Range') response.setHeader('Content-Range', `bytes ${start}-${end - 1}/${file.length}`);
    if (fault === 'content coding') response.setHeader('Content-Encoding', 'gzip');
    if (fault === 'stalls' || fault === 'broken connection') {
      const half = file.subarray(start, start + Math.floor((end - start) / 2));
      response.setHeader('Content-Type', 'application/octet-stream').flushHeaders();
      response.write(half, () => fault === 'broken connection' && response.destroy());
    } else {
      send(response, file, start, end + (fault === 'short body' ? -1 : fault === 'long body' ? 1 : 0));
    }
  }
}

function send(response: ServerResponse, file: ServedFile, start: number, end: number): void {
  function* chunks(): Iterable<Uint8Array> {
    for (let at = start; at < end; at += CHUNK_SIZE) yield file.subarray(at, Math.min(at + CHUNK_SIZE, end));
  }
  response.setHeader('Content-Length', end - start);
  // A client may hang up at any time.
  pipeline(Readable.from(chunks()), response, () => {});
}
