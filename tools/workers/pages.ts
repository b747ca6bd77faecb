// The set-ups that run in a browser. No page is cross-origin isolated.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type BuildOptions, buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { serveFiles } from '../../examples/inspector/static-server.js';
import { chromium, launchChromium } from '../runtimes/chromium.js';
import { evaluateInFirefox, firefox } from '../runtimes/firefox.js';
import { findExecutable, type Runtime } from '../runtimes/runtime.js';
import { filesIn, runWebpack, type SetUp } from './project.js';

type Site = Map<string, Uint8Array>;

const STRICT_POLICY = `<meta http-equiv="content-security-policy" content="default-src 'self'">`;
const ESM = './node_modules/jinflate/dist/esm';
const IMPORT_MAP = JSON.stringify({
  imports: { jinflate: `${ESM}/index.js`, 'jinflate/parallel': `${ESM}/parallel/index.js` },
});

let browser: Promise<Browser> | undefined;

export async function closeBrowser(): Promise<void> {
  await (await browser)?.close();
}

function executableOf(runtime: Runtime): string {
  return findExecutable(runtime) ?? assert.fail(`${runtime.name} is not installed`);
}

function html(script: string, head = ''): string {
  return `<!doctype html><title>jinflate</title>${head}<script type="module" src="${script}"></script>`;
}

/** An error that the page does not catch is a failure. */
async function runPage(url: string): Promise<unknown> {
  const page = await (await (browser ??= launchChromium(executableOf(chromium)))).newPage();
  try {
    return await new Promise((resolve, reject) => {
      page.on('pageerror', reject);
      setTimeout(() => reject(new Error('the page ran out of time')), 60_000).unref();
      page
        .goto(url)
        .then(() => page.evaluate('run()'))
        .then(resolve, reject);
    });
  } finally {
    await page.close();
  }
}

function inChromium(name: string, build: (project: string) => Site | Promise<Site>): SetUp {
  return {
    name: `Chromium, ${name}`,
    async run(project) {
      const { server, url } = await serveFiles(await build(project), 0);
      return runPage(url).finally(() => server.close());
    },
  };
}

function withIndex(site: Site, page: string): Site {
  return site.set('index.html', Buffer.from(page));
}

function byEsbuild(project: string, head?: string, options?: BuildOptions): Site {
  const entryPoints = [path.join(project, 'page.mjs')];
  const { outputFiles, warnings } = buildSync({ entryPoints, bundle: true, minify: true, ...options, write: false });
  assert.deepEqual(warnings, []);
  return withIndex(new Map([['main.js', outputFiles[0].contents]]), html('main.js', head));
}

async function byWebpack(context: string, entry: string, head?: string): Promise<Site> {
  const folder = path.join(context, '../webpack');
  // Its hint about the size of a bundle is no fault in the package.
  await runWebpack({ context, entry, output: { path: folder, clean: true }, performance: false });
  return withIndex(filesIn(folder), html('main.js', head));
}

/** Vite with no configuration, but that a warning is a failure. */
async function withVite<T>(
  root: string,
  page: string,
  use: (vite: typeof import('vite'), config: import('vite').InlineConfig) => Promise<T>,
): Promise<T> {
  const vite = await import('vite');
  const warnings: string[] = [];
  const note = (message: string): void => void warnings.push(message);
  const customLogger = { ...vite.createLogger('silent'), warn: note, warnOnce: note, error: note };
  writeFileSync(path.join(root, 'index.html'), page);
  const result = await use(vite, { root, configFile: false, logLevel: 'warn', customLogger });
  assert.deepEqual(warnings, []);
  return result;
}

function byVite(root: string, page: string): Promise<Site> {
  return withVite(root, page, async (vite, config) => {
    await vite.build(config);
    return filesIn(path.join(root, 'dist'));
  });
}

function inViteDev(name: string, script: string): SetUp {
  return {
    name: `Chromium, ${name}`,
    run: (root) =>
      withVite(root, html(script), async (vite, config) => {
        const server = await vite.createServer({ ...config, server: { host: '127.0.0.1', port: 0 } });
        try {
          return await runPage((await server.listen()).resolvedUrls?.local[0] as string);
        } finally {
          await server.close();
        }
      }),
  };
}

/** The page is the harness's own, so `head` is added once it has loaded. */
function inFirefox(name: string, head: string): SetUp {
  const program = `(async () => {
    await import('./main.js');
    document.head.insertAdjacentHTML('beforeend', ${JSON.stringify(head)});
    return run();
  })()`;
  return {
    name: `Firefox, ${name}`,
    run: (project) => evaluateInFirefox(executableOf(firefox), byEsbuild(project), program),
  };
}

export const PAGE_SET_UPS: SetUp[] = [
  inChromium('no bundler', (project) =>
    withIndex(filesIn(project), html('page.mjs', `<script type="importmap">${IMPORT_MAP}</script>`)),
  ),
  inChromium('esbuild', byEsbuild),
  inChromium('esbuild, from the CommonJS build', (project) => byEsbuild(project, '', { conditions: ['require'] })),
  inChromium('esbuild, for ES2017', (project) => byEsbuild(project, '', { target: 'es2017' })),
  inChromium("a strict policy, a copy of the worker's file, and workers that are killed", (project) =>
    byEsbuild(project, STRICT_POLICY, { entryPoints: [path.join(project, 'killing-page.mjs')] }).set(
      'jinflate-worker.js',
      readFileSync(path.join(project, 'node_modules/jinflate/dist/worker.js')),
    ),
  ),
  inChromium('webpack', (project) => byWebpack(project, './page.mjs')),
  inChromium('vite build', (project) => byVite(project, html('/page.mjs'))),
  inViteDev('vite dev', '/page.mjs'),
  inViteDev('vite dev, with createWorker', '/own-worker-page.mjs'),
  inChromium('a strict policy, createWorker and vite build', (project) =>
    byVite(project, html('/own-worker-page.mjs', STRICT_POLICY)),
  ),
  inChromium('a strict policy, createWorker and webpack', (project) =>
    byWebpack(project, './own-worker-page.mjs', STRICT_POLICY),
  ),
  { ...inChromium('a strict policy alone', (project) => byEsbuild(project, STRICT_POLICY)), isOnCallingThread: true },
  inFirefox('esbuild', ''),
  {
    ...inFirefox('a strict policy alone', STRICT_POLICY.replace('default-src', 'worker-src')),
    isOnCallingThread: true,
  },
];
