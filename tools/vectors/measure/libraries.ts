// The two outside decoders, each driven as an adapter would.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type * as Fflate from 'fflate';
import type * as Pako from 'pako';
import type { Format } from '../../../src/conformance/manifest.js';

export interface Request {
  format: Format;
  bytes: Uint8Array;
  dictionary?: Uint8Array;
  /** 0 means no limit. */
  steps: { input: number; output: number };
}

/** Gives the output to `write`, and returns the input bytes used, or -1. Throws if the input is refused. */
type Decode<Exports> = (exports: Exports, request: Request, write: (bytes: Uint8Array) => void) => number;

export interface Library {
  name: string;
  /** A module that exports only the decoder. */
  entry: string;
  takesOutputStep: boolean;
  decode: Decode<never>;
}

const Z_OK = 0;
const Z_STREAM_END = 1;
const Z_NEED_DICT = 2;
const Z_BUF_ERROR = -5;
const WINDOW_BITS = { gzip: 31, zlib: 15, raw: -15 };
const outputBuffer = new Uint8Array(1 << 20);

const decodeWithPako: Decode<typeof Pako> = (pako, { format, bytes, dictionary, steps }, write) => {
  const stream = new pako.ZStream();
  const check = (status: number): void => {
    if (status !== Z_OK) throw new Error('refused');
  };
  check(pako.zlibInflateInit2(stream, WINDOW_BITS[format]));
  if (format === 'raw' && dictionary) check(pako.zlibInflateSetDictionary(stream, dictionary));
  const output = outputBuffer.subarray(0, steps.output || undefined);
  stream.output = output;
  for (let offset = 0; ;) {
    if (stream.avail_in === 0) {
      stream.input = bytes.subarray(offset, steps.input ? offset + steps.input : undefined);
      stream.next_in = 0;
      offset += stream.avail_in = stream.input.length;
    }
    stream.next_out = 0;
    stream.avail_out = output.length;
    const status: number = pako.zlibInflate(stream, 0);
    const size = output.length - stream.avail_out;
    write(size === output.length ? output : output.subarray(0, size));

    const used = offset - stream.avail_in;
    if (status === Z_STREAM_END && format !== 'gzip') return used;
    if (status === Z_STREAM_END && used === bytes.length) return -1;
    if (status === Z_STREAM_END) check(pako.zlibInflateReset(stream));
    else if (status === Z_NEED_DICT && dictionary) check(pako.zlibInflateSetDictionary(stream, dictionary));
    else if (status !== Z_BUF_ERROR || used >= bytes.length) check(status);
  }
};

const decodeWithFflate: Decode<typeof Fflate> = (fflate, { format, bytes, dictionary, steps }, write) => {
  const Stream = { gzip: fflate.Gunzip, zlib: fflate.Unzlib, raw: fflate.Inflate }[format];
  const stream = new Stream({ dictionary }, write);
  const step = steps.input || bytes.length;
  for (let offset = 0, isLast = false; !isLast; offset += step) {
    isLast = offset + step >= bytes.length;
    stream.push(bytes.subarray(offset, offset + step), isLast);
  }
  return -1;
};

/** A bundler would keep pako's compressor, for the tables that it fills when it loads. */
function pakoDecoder(): string {
  const source = readFileSync(path.join(__dirname, '../../../node_modules/pako/dist/pako.mjs'), 'utf8');
  const parts = source.match(/^\/\/#region src\/zlib\/(adler32|crc32|inf\w+|zstream)\.mjs[^]*?^\/\/#endregion/gm)!;
  return `${parts.join('\n')}
    export { ZStream, inflate$1 as zlibInflate, inflateInit2 as zlibInflateInit2, inflateReset as zlibInflateReset,
      inflateSetDictionary as zlibInflateSetDictionary }`;
}

export const LIBRARIES: Library[] = [
  {
    name: 'pako',
    entry: pakoDecoder(),
    takesOutputStep: true,
    decode: decodeWithPako,
  },
  {
    name: 'fflate',
    entry: `export { Gunzip, Inflate, Unzlib } from 'fflate/browser'`,
    takesOutputStep: false,
    decode: decodeWithFflate,
  },
];
