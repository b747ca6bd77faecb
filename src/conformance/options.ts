import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { PROFILES, type Rules } from './judge.js';
import type { Format } from './manifest.js';

export const USAGE = `Usage: jinflate-conformance [options] -- <command...>
       jinflate-conformance --explain FILE [--format NAME] [--json]

Feeds each conformance vector to the command's standard input, and judges its
standard output and its exit status.

What to test
  --adapter          the command is an adapter: it is started once, and passes
                     each vector through a library whole and in pieces;
                     there are models in jinflate/conformance-vectors/adapters
  --encode           the command or adapter is an encoder: judge what it writes
  --format NAME      gzip (default), deflate (zlib data) or deflate-raw
  --only TEXT        run only the vectors whose id contains TEXT; may be repeated

What passes
  --profile NAME     whose results to ask for
                       rfc     only what the RFCs require (default)
                       gzip    those of gzip -dc
                       jdk     those of java.util.zip
                       strict  those of java.util.zip, with trailing data an error
  --error-status N   only this exit status is a refusal; any other is a crash
  --known FILE       ids that are expected to fail, one a line; * is any text
  --update-known     write that file from this run
  --timeout SECONDS  the time limit for each run or request (default 10)

Other options
  --jobs N           how many vectors to run at once
                     (default: one for each core, or 1 for an adapter)
  --json             print the report as JSON
  --junit FILE       also write the report as JUnit XML
  --explain FILE     list each field of the stream in FILE (- for standard input),
                     or of the vector with that id; exit 0 if it is valid, else 1
  -h, --help         print this help

Exit status: 0 if all passed or failed as known, 1 if not, 2 if the run could not
be made.

Example: jinflate-conformance --profile gzip -- gzip -dc
`;

/** The values of `--format`, which are those of `DecompressionStream`, and the manifest's name for each. */
export const FORMATS = { gzip: 'gzip', deflate: 'zlib', 'deflate-raw': 'raw' } satisfies Record<string, Format>;

/** A longer delay makes `setTimeout` fire at once. */
const MAX_TIMEOUT_SECONDS = Math.floor(2 ** 31 / 1000);

const MAX_EXIT_STATUS = 255;

export type FormatOption = keyof typeof FORMATS;

export interface Options extends Rules {
  command: string[];
  adapter: boolean;
  encode: boolean;
  format: FormatOption;
  only: string[];
  knownFile?: string;
  updateKnown: boolean;
  timeoutSeconds: number;
  jobs: number;
  json: boolean;
  junit?: string;
}

export interface ExplainOptions {
  /** A file, or the id of a vector. */
  explain: string;
  format?: FormatOption;
  json: boolean;
}

const FLAGS = {
  adapter: { type: 'boolean' },
  encode: { type: 'boolean' },
  format: { type: 'string' },
  only: { type: 'string', multiple: true },
  profile: { type: 'string' },
  'error-status': { type: 'string' },
  known: { type: 'string' },
  'update-known': { type: 'boolean' },
  timeout: { type: 'string' },
  jobs: { type: 'string' },
  json: { type: 'boolean' },
  junit: { type: 'string' },
  explain: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

/** Throws an error whose message tells the user what is wrong with the arguments. */
export function parseOptions(args: string[]): Options | ExplainOptions | 'help' {
  const separator = args.includes('--') ? args.indexOf('--') : args.length;
  const command = args.slice(separator + 1);
  const config = { args: args.slice(0, separator), options: FLAGS, allowPositionals: true };
  // Without the separator, a strict parse would report the flags of the command as unknown options.
  const { values: loose, positionals } = parseArgs({ ...config, strict: false });
  if (loose.help) return 'help';
  if (loose.explain === undefined && separator === args.length) throw misplacedCommand();

  const { values } = parseArgs(config);
  const format =
    values.format === undefined ? undefined : oneOf('format', values.format, Object.keys(FORMATS) as FormatOption[]);
  if (values.explain !== undefined) {
    const hasOthers = Object.keys(values).some((flag) => !['explain', 'format', 'json'].includes(flag));
    if (hasOthers || command.length > 0 || positionals.length > 0) {
      throw new Error('--explain takes one file and no command, and of the options only --format and --json');
    }
    return { explain: values.explain, format, json: values.json === true };
  }
  if (!command[0] || positionals.length > 0) throw misplacedCommand();
  return runOptions(values, format ?? 'gzip', command);
}

function misplacedCommand(): Error {
  return new Error('put the command after --, as in: jinflate-conformance -- gzip -dc');
}

function runOptions(values: Flags, format: FormatOption, command: string[]): Options {
  const { adapter = false, encode = false, only = [''], json = false, junit } = values;
  const { known: knownFile, 'update-known': updateKnown = false } = values;
  if (updateKnown && knownFile === undefined) throw new Error('--update-known needs --known FILE');

  const profile = oneOf('profile', values.profile ?? 'rfc', PROFILES);
  if (profile === 'gzip' && format !== 'gzip') throw new Error('--profile gzip has results only for --format gzip');
  if (profile !== 'rfc' && encode) throw new Error('--profile is for decoders: an encoder is judged by the RFCs');

  const errorStatus = values['error-status'] === undefined ? undefined : Number(values['error-status']);
  if (errorStatus !== undefined && !(isCount(errorStatus) && errorStatus <= MAX_EXIT_STATUS)) {
    throw new Error(`--error-status takes a whole number from 1 to ${MAX_EXIT_STATUS}`);
  }
  if (errorStatus !== undefined && adapter)
    throw new Error('--error-status is for commands: an adapter answers "error"');

  const timeoutSeconds = Number(values.timeout ?? 10);
  if (!(timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS)) {
    throw new Error(`--timeout takes a number of seconds above 0 and up to ${MAX_TIMEOUT_SECONDS}`);
  }
  // One adapter gets the same requests in the same order every time, so a fault in reuse always shows.
  const jobs = Number(values.jobs ?? (adapter ? 1 : availableParallelism()));
  if (!isCount(jobs)) throw new Error('--jobs takes a whole number above 0');
  return {
    command,
    adapter,
    encode,
    format,
    only,
    profile,
    errorStatus,
    knownFile,
    updateKnown,
    timeoutSeconds,
    jobs,
    json,
    junit,
  };
}

function isCount(number: number): boolean {
  return Number.isInteger(number) && number > 0;
}

function oneOf<T extends string>(option: string, value: unknown, allowed: readonly T[]): T {
  const found = allowed.find((name) => name === value);
  if (!found) throw new Error(`--${option} takes one of ${allowed.join(', ')}, not ${JSON.stringify(value)}`);
  return found;
}
