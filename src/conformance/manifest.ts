// The types of conformance-vectors/manifest.json, whose README explains each field, and the reading of its files.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';

/** Changes when a field is removed or changes its meaning. */
export const MANIFEST_VERSION = 1;

export type Format = 'gzip' | 'zlib' | 'raw';
export type Verdict = 'accept' | 'reject' | 'either';

/** Stands for a sequence of bytes. */
export interface Digest {
  size: number;
  sha256: string;
}

/** What `gzip -dc` wrote and how it exited. */
export interface GzipResult extends Digest {
  status: number;
  message: string;
}

/** What was decoded before the end or the exception. */
export interface JavaResult extends Digest {
  error: { class: string; message?: string } | null;
  needsDictionary?: true;
}

/** Bytes after a complete stream that are not a valid gzip header. */
export interface Trailing {
  kind: 'cut-header' | 'damaged-header' | 'other';
  offset: number;
}

export interface Entry {
  id: string;
  format: Format;
  file: string;
  dictionary?: string;
  tests: string;
  rfc: { section: string; verdict: Verdict };
  content: Digest | null;
  alternative?: Digest;
  losesData: boolean;
  trailing?: Trailing;
  gzip?: GzipResult;
  jdk: JavaResult;
  strict?: JavaResult;
}

export interface Manifest {
  version: number;
  verdicts: 'model-labelled';
  programs: { gzip: string; jdk: string };
  /** For each output that is too large to ship, by its `sha256`: a file whose bytes, repeated, make it. */
  repeatedOutputs?: Record<string, string>;
  vectors: Entry[];
}

export function digestOf(bytes: Uint8Array): Digest {
  return { size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
}

/** Where the bytes of an expected output lie, relative to the manifest. Vectors with equal output share a file. */
export function outputFile({ sha256 }: Digest): string {
  return `data/output/${sha256.slice(0, 12)}.bin`;
}

export function javaSucceeded(result: JavaResult): boolean {
  return result.error === null && !result.needsDictionary;
}

/** A folder that holds a manifest and its files. */
export class VectorSet {
  readonly manifest: Manifest;
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.manifest = JSON.parse(this.read('manifest.json').toString()) as Manifest;
    if (this.manifest.version !== MANIFEST_VERSION) {
      throw new Error(`the manifest has version ${this.manifest.version}, and only ${MANIFEST_VERSION} is understood`);
    }
  }

  read(file: string): Buffer {
    return readFileSync(path.join(this.#folder, file));
  }

  readOutput(digest: Digest): Buffer {
    const repeated = this.manifest.repeatedOutputs?.[digest.sha256];
    return repeated ? Buffer.alloc(digest.size, this.read(repeated)) : this.read(outputFile(digest));
  }
}
