import { spawnSync } from 'node:child_process';

/** Runs gzip(1) in a bare environment, since `GZIP` adds flags and the locale changes its messages. */
export function runGzip(flags: string[], input?: Buffer): { status: number; output: Buffer; message: string } {
  const env = { PATH: process.env.PATH, LC_ALL: 'C' };
  const { error, status, signal, stdout, stderr } = spawnSync('gzip', flags, { input, env, maxBuffer: Infinity });
  // gzip may stop reading at a fault, which breaks the pipe but is no failure of the run.
  if (status === null) throw new Error(`gzip ${flags.join(' ')} did not exit: ${error?.message ?? signal}`);
  return { status, output: stdout, message: stderr.toString().trim().replace(/\n+/g, '\n') };
}

export function gzipVersion(): string {
  const version = /^gzip (\S+)/.exec(runGzip(['--version']).output.toString())?.[1];
  if (version === undefined) throw new Error('The gzip on PATH is not GNU gzip');
  return version;
}
