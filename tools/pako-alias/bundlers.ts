import path from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import webpack from 'webpack';

/** A program to bundle into one CommonJS file. `recipe` is the configuration from the docs. */
interface Job {
  recipe: object;
  project: string;
  entry: string;
  platform: 'node' | 'browser';
  output: string;
}

/** None minifies, since the check knows our functions by their names. */
export const BUNDLERS: Record<string, (job: Job) => Promise<unknown>> = {
  async Vite({ recipe, project, entry, platform, output }) {
    const { build } = await import('vite');
    const rolldownOptions = { input: entry, output: { format: 'cjs', entryFileNames: path.basename(output) } } as const;
    return build({
      ...recipe,
      root: project,
      configFile: false,
      logLevel: 'error',
      ssr: { noExternal: true },
      build: { ssr: platform === 'node', outDir: path.dirname(output), minify: false, rolldownOptions },
    });
  },

  async webpack({ recipe, project, entry, platform, output }) {
    const stats = await promisify<webpack.Configuration, webpack.Stats | undefined>(webpack)({
      ...recipe,
      context: project,
      entry,
      mode: 'production',
      target: platform === 'node' ? 'node' : 'web',
      optimization: { minimize: false },
      output: { path: path.dirname(output), filename: path.basename(output), publicPath: '' },
    });
    if (stats?.hasErrors()) throw new Error(stats.toString('errors-only'));
  },

  esbuild: ({ recipe, project, entry, platform, output }) =>
    esbuild.build({ ...recipe, absWorkingDir: project, entryPoints: [entry], bundle: true, platform, outfile: output }),
};
