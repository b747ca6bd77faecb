import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { type Browser, chromium as playwright, type Page } from 'playwright-core';
import { buildSite } from '../../examples/inspector/site.js';
import { serveFiles } from '../../examples/inspector/static-server.js';
import { checkHttpSource } from './http-source-checks.js';
import { checkInspector } from './inspector-checks.js';
import { pageFiles, RUN_PROGRAM } from './page.js';
import { type Runtime, SELF_CONTAINED_MODULE, TIME_LIMIT_MILLISECONDS, versionIn } from './runtime.js';
import { checkSeeking } from './seeking-checks.js';

export function launchChromium(executablePath: string): Promise<Browser> {
  return playwright.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
}

/** Serves `files` on loopback, and opens their index.html. An error that the page does not catch is a failure. */
export async function withPage<T>(
  executablePath: string,
  files: Map<string, Uint8Array>,
  use: (page: Page) => Promise<T>,
): Promise<T> {
  const browser = await launchChromium(executablePath);
  const { server, url } = await serveFiles(files, 0);
  let timer;
  try {
    const page = await browser.newPage();
    await page.goto(url);
    const failure = new Promise<never>((_, reject) => {
      page.on('pageerror', reject);
      timer = setTimeout(() => reject(new Error('the page ran out of time')), TIME_LIMIT_MILLISECONDS);
    });
    return await Promise.race([use(page), failure]);
  } finally {
    clearTimeout(timer);
    await browser.close();
    server.close();
  }
}

export const chromium: Runtime = {
  name: 'Chromium',
  commands: ['chromium', 'chromium-browser', 'google-chrome'],
  version: (executable) => versionIn(execFileSync(executable, ['--version'], { encoding: 'utf8', stdio: 'pipe' })),
  run: async (executable, task) => withPage(executable, await pageFiles(task), (page) => page.evaluate(RUN_PROGRAM)),
  async checkMore(executable) {
    const files = (await buildSite()).set('jinflate.mjs', readFileSync(SELF_CONTAINED_MODULE));
    return withPage(executable, files, async (page) => [
      ...(await checkInspector(page)),
      ...(await checkSeeking(page)),
      ...(await checkHttpSource(page)),
    ]);
  },
};
