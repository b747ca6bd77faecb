import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { type CompressOptions, deflate, Deflater, deflateRaw, type Format, gzip, optimal } from 'jinflate';
import { encoderInputs } from '../../src/conformance/encoder-inputs.js';
import { FORMAT_OPTION, largeVectors, TRAILING_DATA_MODES, vectors } from '../shared/vectors.js';
import { type Case, type CompressionCase, PLAN_FILE, type Sample } from './guest/protocol.js';

/** A program in guest/, and the files that it reads. */
export interface Task {
  program: 'vectors' | 'compression' | 'speed';
  files: Map<string, Uint8Array>;
}

const SAMPLE_SIZE = 1 << 20;

/** `plan` gets a function that adds a file and returns its name. */
function makeTask(program: Task['program'], plan: (add: (bytes: Uint8Array) => string) => unknown): Task {
  const files = new Map<string, Uint8Array>();
  const names = new Map<string, string>();
  const add = (bytes: Uint8Array): string => {
    const content = Buffer.from(bytes).toString('latin1');
    const name = names.get(content) ?? `${names.size}.bin`;
    names.set(content, name);
    files.set(name, bytes);
    return name;
  };
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  files.set(PLAN_FILE, Buffer.from(JSON.stringify(plan(add)).replace(/[\x80-\uffff]/g, escape)));
  return { program, files };
}

/** Every vector: in each mode if data trails it, and otherwise in the default one. */
export function vectorTask(): Task {
  return makeTask('vectors', (add): Case[] =>
    [...vectors, ...largeVectors()].flatMap(({ id, format, bytes, dictionary, trailing, expected, expectedOfJava }) =>
      (trailing ? TRAILING_DATA_MODES : (['gzip'] as const)).map((trailingData) => ({
        id,
        format: FORMAT_OPTION[format],
        trailingData,
        input: add(bytes),
        dictionary: dictionary && add(dictionary),
        output: add(expected[trailingData].output),
        error: expected[trailingData].error,
        isLarge: expected[trailingData].output.length > 2 ** 20,
        ofJava: { output: add(expectedOfJava[trailingData].output), error: expectedOfJava[trailingData].error },
      })),
    ),
  );
}

const CODECS = {
  gzip: [gzip, gunzipSync],
  deflate: [deflate, inflateSync],
  'deflate-raw': [deflateRaw, inflateRawSync],
} as const;

type Setting = [format: Format, options: CompressOptions, passes?: number];

const SETTINGS: Setting[] = [
  ...[0, 1, 2, 3, 4, 5, 7, 8, 9].map((level): Setting => ['deflate-raw', { level }]),
  ['deflate', { strategy: Deflater.FILTERED }],
  ['deflate', { strategy: Deflater.HUFFMAN_ONLY }],
  ['deflate', { dictionary: 'the quick brown fox and the lazy dog' }],
  ['gzip', { header: { fileName: '日本語.txt', comment: 'café', mtime: 4_000_000_000 } }],
];

/** The inputs that also get `optimal()`, which is slow in an interpreter. More than 15 passes shake the counts. */
const OPTIMAL_PASSES: Record<string, number | undefined> = {
  changing: 2,
  'every-length': 5,
  'long-header-codes': 1,
  'zeros-first': 40,
  'a string': 15,
};

/** Engines encode it in different ways: by `TextEncoder`, or without. The last surrogate has no partner. */
const TEXT = 'ASCII, café, 日本語, 😀, \ud83d. '.repeat(50);

/**
 * The conformance kit's inputs for encoders, each by default and with three of the other settings. The bytes to expect
 * are those that this process gets from the source, once `node:zlib` has read the input back from them.
 */
export function compressionTask(): Task {
  const inputs = [...encoderInputs(), { name: 'a string', data: Buffer.from(TEXT), text: TEXT }];
  return makeTask('compression', (add): CompressionCase[] =>
    inputs.flatMap((input, i) => {
      const others = [0, 1, 2].map((k) => SETTINGS[(3 * i + k) % SETTINGS.length]);
      const settings: Setting[] = [['gzip', {}], ...others];
      const optimalPasses = OPTIMAL_PASSES[input.name];
      if (optimalPasses) settings.push(['deflate-raw', {}, optimalPasses]);
      return settings.map(([format, options, passes]) => {
        const id = `${input.name} as ${format} with ${JSON.stringify({ ...options, passes })}`;
        const [compress, decompress] = CODECS[format];
        const output = compress(input.data, passes ? { level: optimal(passes) } : options);
        const dictionary = options.dictionary ? Buffer.from(options.dictionary as string) : undefined;
        if (!decompress(output, { dictionary }).equals(input.data)) throw new Error(`node:zlib misreads ${id}`);
        const text = 'text' in input ? input.text : undefined;
        return { id, format, options, passes, input: add(input.data), text, output: add(output) };
      });
    }),
  );
}

/** Up to 1 MiB from the middle of each of four files that any checkout has: code, declarations, JSON and a binary. */
export function speedTask(): Task {
  const fromTypeScript = ['typescript.js', 'lib.dom.d.ts', 'de/diagnosticMessages.generated.json'];
  const paths = [...fromTypeScript.map((file) => require.resolve(`typescript/lib/${file}`)), process.execPath];
  return makeTask('speed', (add): Sample[] =>
    paths.map((path) => {
      const whole = readFileSync(path);
      const start = Math.max(0, (whole.length - SAMPLE_SIZE) >> 1);
      const sample = whole.subarray(start, start + SAMPLE_SIZE);
      return { input: add(gzipSync(sample)), output: add(sample) };
    }),
  );
}
