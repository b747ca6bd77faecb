import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';

const LOOPBACK = '127.0.0.1';
const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
};

/** Serves `files` from memory, to this machine only. No request reaches the disk. Port 0 takes any that is free. */
export async function serveFiles(
  files: Map<string, Uint8Array>,
  port: number,
): Promise<{ server: Server; url: string }> {
  const server = createServer((request, response) => {
    const name = request.url?.split('?')[0].slice(1) || 'index.html';
    const body = files.get(name);
    if (!body) response.writeHead(404).end();
    else response.setHeader('content-type', CONTENT_TYPES[path.extname(name)] ?? 'application/octet-stream').end(body);
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  return { server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}
