// The decoders of the comparison, each called as its own documentation says.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import * as fflate from 'fflate';
import * as jinflate from 'jinflate';
import * as pako from 'pako';
import {
  type Digest,
  digestOf,
  type Entry,
  type Format,
  javaSucceeded,
  type Manifest,
} from '../../src/conformance/manifest.js';

/** The output of a decoder that succeeded with no error and no warning; otherwise `null`. */
export type Outcome = Digest | null;

export interface Decoder {
  name: string;
  version: string;
  /** How it is called, in Markdown. */
  usage: string;
  formats: Format[];
  decode(entry: Entry, bytes: Buffer): Promise<Outcome>;
}

type Call = (bytes: Buffer) => Uint8Array | Promise<Uint8Array>;

function live(name: string, version: string, usage: string, calls: Partial<Record<Format, Call>>): Decoder {
  const decode = async ({ format }: Entry, bytes: Buffer): Promise<Outcome> => {
    try {
      return digestOf(await calls[format]!(bytes));
    } catch {
      return null;
    }
  };
  return { name, version, usage, formats: Object.keys(calls) as Format[], decode };
}

function installedVersion(name: string): string {
  const file = path.join(__dirname, '../../node_modules', name, 'package.json');
  return (JSON.parse(readFileSync(file, 'utf8')) as { version: string }).version;
}

/** fflate's `gunzipSync` is documented for a single member, and its `Gunzip` for several. */
function fflateGunzip(bytes: Buffer): Uint8Array {
  const chunks: Uint8Array[] = [];
  new fflate.Gunzip((chunk) => chunks.push(chunk)).push(new Uint8Array(bytes), true);
  return Buffer.concat(chunks);
}

function throughWebStream(format: CompressionFormat): Call {
  return async (bytes) => {
    const stream = new Blob([new Uint8Array(bytes)]).stream().pipeThrough(new DecompressionStream(format));
    return new Uint8Array(await new Response(stream).arrayBuffer());
  };
}

export function decodersToCompare({ programs }: Manifest): Decoder[] {
  const node = `Node ${process.versions.node}`;
  return [
    live('jinflate', '', '`gunzip`, `inflate`, `inflateRaw`', {
      gzip: jinflate.gunzip,
      zlib: jinflate.inflate,
      raw: jinflate.inflateRaw,
    }),
    live('jinflate, as Java', '', '`new GZIPInputStream(source).readAllBytes()`', {
      gzip: (bytes) => new jinflate.GZIPInputStream(new jinflate.ByteArrayInputStream(bytes)).readAllBytes(),
    }),
    live(
      'pako',
      installedVersion('pako'),
      '`ungzip` and `inflate`, with `windowBits` set to turn detection off; `inflateRaw`',
      {
        gzip: (bytes) => pako.ungzip(bytes, { windowBits: 16 + 15 }),
        zlib: (bytes) => pako.inflate(bytes, { windowBits: 15 }),
        raw: (bytes) => pako.inflateRaw(bytes),
      },
    ),
    live('fflate', installedVersion('fflate'), '`Gunzip`, its class for several members; `unzlibSync`, `inflateSync`', {
      gzip: fflateGunzip,
      zlib: (bytes) => fflate.unzlibSync(new Uint8Array(bytes)),
      raw: (bytes) => fflate.inflateSync(new Uint8Array(bytes)),
    }),
    live('node:zlib', node, '`gunzipSync`, `inflateSync`, `inflateRawSync`', {
      gzip: zlib.gunzipSync,
      zlib: zlib.inflateSync,
      raw: zlib.inflateRawSync,
    }),
    live('DecompressionStream', node, "`pipeThrough`. This is Node's; a browser has its own, which may differ", {
      gzip: throughWebStream('gzip'),
      zlib: throughWebStream('deflate'),
      raw: throughWebStream('deflate-raw'),
    }),
    {
      name: 'JDK',
      version: programs.jdk,
      usage: '`GZIPInputStream`, `InflaterInputStream`, as recorded in the manifest',
      formats: ['gzip', 'zlib', 'raw'],
      decode: async ({ jdk }) => (javaSucceeded(jdk) ? jdk : null),
    },
    {
      name: 'gzip',
      version: programs.gzip,
      usage: '`gzip -dc`, as recorded in the manifest. A warning counts as a refusal',
      formats: ['gzip'],
      decode: async ({ gzip }) => (gzip?.status === 0 ? gzip : null),
    },
  ];
}
