import assert from 'node:assert/strict';
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import webpack from 'webpack';

const TIME_LIMIT_MILLISECONDS = 60_000;

/** What app/probe.js reports. */
export interface Outcome {
  workersCompressed: boolean;
  workersDecoded: boolean;
  isRight: boolean;
  error: string | false;
  crcOfCompressed: number;
}

/** A way to use the package. */
export interface SetUp {
  name: string;
  /** Set where no worker can start. */
  isOnCallingThread?: boolean;
  /** @param project A folder with the files of app/, and the package installed. */
  run(project: string): unknown;
}

/** Returns what a program prints. It must end by itself, with success, and with no warning unless `mayComplain`. */
export function output(command: string, args: string[], options: SpawnSyncOptions, mayComplain = false): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { timeout: TIME_LIMIT_MILLISECONDS, ...options });
  assert.ok(status === 0 && (mayComplain || stderr.length === 0), `${error ?? `exit status ${status}`}\n${stderr}`);
  return stdout.toString();
}

export function filesIn(folder: string): Map<string, Uint8Array> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(path.join(folder, name)).isFile());
  return new Map(files.map((name) => [name, readFileSync(path.join(folder, name))]));
}

/** A warning is a failure. */
export async function runWebpack(config: webpack.Configuration): Promise<void> {
  const stats = await new Promise<webpack.Stats | undefined>((resolve, reject) =>
    webpack({ mode: 'production', ...config }, (error, result) => (error ? reject(error) : resolve(result))),
  );
  assert.ok(stats && !stats.hasErrors() && !stats.hasWarnings(), stats?.toString('errors-warnings'));
}
