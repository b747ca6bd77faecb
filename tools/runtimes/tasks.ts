import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { FORMAT_OPTION, TRAILING_DATA_MODES, vectors } from '../shared/vectors.js';
import { type Case, PLAN_FILE, type Sample } from './guest/protocol.js';

/** A program in guest/, and the files that it reads. */
export interface Task {
  program: 'vectors' | 'speed';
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
  files.set(PLAN_FILE, Buffer.from(JSON.stringify(plan(add))));
  return { program, files };
}

/** Every vector: in each mode if data trails it, and otherwise in the default one. */
export function vectorTask(): Task {
  return makeTask('vectors', (add): Case[] =>
    vectors.flatMap(({ id, format, bytes, dictionary, trailing, expected, expectedOfJava }) =>
      (trailing ? TRAILING_DATA_MODES : (['gzip'] as const)).map((trailingData) => ({
        id,
        format: FORMAT_OPTION[format],
        trailingData,
        input: add(bytes),
        dictionary: dictionary && add(dictionary),
        output: add(expected[trailingData].output),
        error: expected[trailingData].error,
        ofJava: { output: add(expectedOfJava[trailingData].output), error: expectedOfJava[trailingData].error },
      })),
    ),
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
