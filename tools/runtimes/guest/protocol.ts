// What passes between main.ts, which runs on Node, and the programs in this folder, which run in the other runtimes.
import type { CompressOptions, Format, TrailingData } from 'jinflate';

/** How a runtime reaches the files that main.ts names. */
export interface Host {
  read(file: string): Promise<Uint8Array>;
  /** The file as the body of an HTTP response. */
  fetchBody?(file: string): Promise<ReadableStream<Uint8Array>>;
  nodeEntry?: typeof import('jinflate/node');
}

/** The file that tells a program what to do, as ASCII JSON. */
export const PLAN_FILE = 'plan.json';

/** One vector in one mode. `input`, `dictionary` and `output` name files. */
export interface Case {
  id: string;
  format: Format;
  trailingData: TrailingData;
  input: string;
  dictionary?: string;
  output: string;
  error: { name: string; message?: string } | null;
  /** Its output has megabytes, so only the one-call functions take it. */
  isLarge: boolean;
  /** The same two for the Java classes and their twins. */
  ofJava: Pick<Case, 'output' | 'error'>;
}

/** One input with one set of options. `input` and `output` name files. */
export interface CompressionCase {
  id: string;
  format: Format;
  options: CompressOptions;
  /** For a level of `optimal(passes)`, which JSON can't hold. */
  passes?: number;
  input: string;
  /** The input as a string, to be given in place of its bytes. */
  text?: string;
  output: string;
}

export interface Report {
  apis: string[];
  passed: number;
  failures: string[];
}

/** A file to time, and the file that it must decode to. */
export interface Sample {
  input: string;
  output: string;
}

/** Megabytes of output a second. */
export type SpeedReport = Record<'jinflate' | 'pako' | 'fflate', number>;

export async function readPlan<Plan>(host: Host): Promise<Plan> {
  // QuickJS has no TextDecoder.
  return JSON.parse(Array.from(await host.read(PLAN_FILE), (byte) => String.fromCharCode(byte)).join('')) as Plan;
}

export function startsWith(whole: Uint8Array, part: Uint8Array, offset = 0): boolean {
  for (let i = 0; i < part.length; i++) if (whole[offset + i] !== part[i]) return false;
  return true;
}
