// Playwright drives only its own build of Firefox. So this opens a page in the stock one, and the page posts its result.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { serveFiles } from '../../examples/inspector/static-server.js';
import { pageFiles, RUN_PROGRAM } from './page.js';
import { type Runtime, TIME_LIMIT_MILLISECONDS, versionIn } from './runtime.js';

const PREFERENCES = {
  // With no name lookups, a new profile can reach none of the services that it would call at its start.
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'dom.max_script_run_time': 0,
};

function reportingPage(program: string, resultPort: number): string {
  return `<!doctype html><title>jinflate</title><script type="module">
    const outcome = await ${program}.then((result) => ({ result }), (error) => ({ error: String(error) }));
    await fetch('http://127.0.0.1:${resultPort}/', { method: 'POST', mode: 'no-cors', body: JSON.stringify(outcome) });
  </script>`;
}

/** Keeps `url` open in a new profile until `done` settles. */
async function whileOpen<T>(executable: string, url: string, done: Promise<T>): Promise<T> {
  const profile = mkdtempSync(path.join(tmpdir(), 'jinflate-firefox-'));
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(path.join(profile, 'user.js'), lines.join(''));
  const browser = spawn(executable, ['--headless', '--no-remote', '--profile', profile, url], {
    env: { ...process.env, HOME: profile },
    stdio: 'ignore',
    timeout: TIME_LIMIT_MILLISECONDS,
  });
  const exit = once(browser, 'exit');
  try {
    return await Promise.race([done, exit.then(() => Promise.reject(new Error('it stopped, or ran out of time')))]);
  } finally {
    browser.kill();
    await exit.finally(() => rmSync(profile, { recursive: true, maxRetries: 10 }));
  }
}

/** Serves `files` on loopback, and gives the result of `program`, an expression whose value is a promise. */
export async function evaluateInFirefox(
  executable: string,
  files: Map<string, Uint8Array>,
  program: string,
): Promise<unknown> {
  const results = createServer().listen(0, '127.0.0.1');
  await once(results, 'listening');
  files.set('index.html', Buffer.from(reportingPage(program, (results.address() as AddressInfo).port)));
  const { server, url } = await serveFiles(files, 0);
  const posted = once(results, 'request').then((exchange) => {
    const [request, response] = exchange as [IncomingMessage, ServerResponse];
    return json(request).finally(() => response.end()) as Promise<{ result?: unknown; error?: string }>;
  });
  try {
    const { result, error } = await whileOpen(executable, url, posted);
    if (error !== undefined) throw new Error(error);
    return result;
  } finally {
    server.close();
    results.close();
  }
}

export const firefox: Runtime = {
  name: 'Firefox',
  commands: ['firefox-esr', 'firefox'],
  version: (executable) => versionIn(execFileSync(executable, ['--version'], { encoding: 'utf8', stdio: 'pipe' })),
  run: async (executable, task) => evaluateInFirefox(executable, await pageFiles(task), RUN_PROGRAM),
};
