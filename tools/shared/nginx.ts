// An nginx of our own on the loopback address. It shares no port, file or setting with one that the system may run.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { findProgram } from './programs.js';

/** Debian puts it where only root's `PATH` looks. */
export const NGINX = findProgram('nginx') ?? ['/usr/sbin/nginx'].find(existsSync);

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Serves `folder`, and keeps its own files there. `http` and `server` are directives for those blocks. */
export async function startNginx(
  folder: string,
  http: string,
  server: string,
): Promise<{ origin: string; stop(): Promise<unknown> }> {
  const address = `127.0.0.1:${await freePort()}`;
  const tempPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path temp;`);
  writeFileSync(
    path.join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr emerg; events {}
    http { access_log off; ${tempPaths.join(' ')} ${http} server { listen ${address} sndbuf=64k; root .; ${server} } }`,
  );
  const child = spawn(NGINX ?? 'nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });
  await once(child, 'spawn');
  const exit = once(child, 'exit');
  // It writes this file once the port is its own.
  while (!existsSync(path.join(folder, 'nginx.pid'))) {
    if (child.exitCode !== null || child.signalCode !== null) throw new Error('nginx did not start');
    await setTimeout(10);
  }
  const stop = (): Promise<unknown> => {
    child.kill();
    return exit;
  };
  return { origin: `http://${address}`, stop };
}
