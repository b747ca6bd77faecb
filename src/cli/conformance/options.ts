import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { type Profile, PROFILES } from './judge.js';
import type { Format } from './manifest.js';

export const USAGE = `Usage: jinflate-conformance [options] -- <command...>

Feeds each conformance vector to the command's standard input, and judges its
standard output and its exit status.

  --profile NAME     whose results to ask for
                       rfc     only what the RFCs require (default)
                       gzip    those of gzip -dc
                       jdk     those of java.util.zip
                       strict  those of java.util.zip, with trailing data an error
  --format NAME      gzip (default), deflate (zlib data) or deflate-raw
  --only TEXT        run only the vectors whose id contains TEXT
  --timeout SECONDS  the time limit for each vector (default 10)
  --jobs N           how many vectors to run at once (default: one for each core)
  --json             print the report as JSON
  -h, --help         print this help

Exit status: 0 if all passed, 1 if any failed, 2 if the run could not be made.

Example: jinflate-conformance --profile gzip -- gzip -dc
`;

/** The values of `--format`, which are those of `DecompressionStream`, and the manifest's name for each. */
export const FORMATS = { gzip: 'gzip', deflate: 'zlib', 'deflate-raw': 'raw' } satisfies Record<string, Format>;

/** A longer delay makes `setTimeout` fire at once. */
const MAX_TIMEOUT_SECONDS = Math.floor(2 ** 31 / 1000);

export interface Options {
  profile: Profile;
  format: keyof typeof FORMATS;
  only: string;
  timeoutSeconds: number;
  jobs: number;
  json: boolean;
  command: string[];
}

/** Throws an error whose message tells the user what is wrong with the arguments. */
export function parseOptions(args: string[]): Options | 'help' {
  const separator = args.includes('--') ? args.indexOf('--') : args.length;
  const { values, positionals } = parseArgs({
    args: args.slice(0, separator),
    // Without the separator, the flags of the command would be reported as unknown options.
    strict: separator < args.length,
    allowPositionals: true,
    options: {
      profile: { type: 'string', default: 'rfc' },
      format: { type: 'string', default: 'gzip' },
      only: { type: 'string', default: '' },
      timeout: { type: 'string', default: '10' },
      jobs: { type: 'string', default: String(availableParallelism()) },
      json: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) return 'help';

  const command = args.slice(separator + 1);
  if (!command[0] || positionals.length > 0)
    throw new Error('put the command after --, as in: jinflate-conformance -- gzip -dc');
  const profile = oneOf('profile', values.profile, PROFILES);
  const format = oneOf('format', values.format, Object.keys(FORMATS) as Options['format'][]);
  if (profile === 'gzip' && format !== 'gzip') throw new Error('--profile gzip has results only for --format gzip');
  const timeoutSeconds = Number(values.timeout);
  if (!(timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS)) {
    throw new Error(`--timeout takes a number of seconds above 0 and up to ${MAX_TIMEOUT_SECONDS}`);
  }
  const jobs = Number(values.jobs);
  if (!(Number.isInteger(jobs) && jobs > 0)) throw new Error('--jobs takes a whole number above 0');
  return { profile, format, only: String(values.only), timeoutSeconds, jobs, json: values.json === true, command };
}

function oneOf<T extends string>(option: string, value: unknown, allowed: readonly T[]): T {
  const found = allowed.find((name) => name === value);
  if (!found) throw new Error(`--${option} takes one of ${allowed.join(', ')}, not ${JSON.stringify(value)}`);
  return found;
}
