// Compresses each input in every way that the runtime has the means for, and expects the bytes that main.ts got.
import {
  Compressor,
  type CompressOptions,
  deflate,
  deflateRaw,
  DeflateStream,
  type Format,
  gzip,
  optimal,
} from 'jinflate';
import { type CompressionCase, type Host, readPlan, type Report, startsWith } from './protocol.js';

type Compress = (data: Uint8Array | string, format: Format, options: CompressOptions) => Promise<Uint8Array[]>;

const ONE_CALL = { gzip, deflate, 'deflate-raw': deflateRaw };
const PIECE_SIZE = 5000;

function piecesOf(data: Uint8Array): Uint8Array[] {
  const count = Math.ceil(data.length / PIECE_SIZE);
  return Array.from({ length: count }, (_, i) => data.subarray(i * PIECE_SIZE, (i + 1) * PIECE_SIZE));
}

function apisOf({ nodeEntry }: Host): Record<string, Compress> {
  const apis: Record<string, Compress> = {
    'one call': async (data, format, options) => [ONE_CALL[format](data, options)],
    async Compressor(data, format, options) {
      const output: Uint8Array[] = [];
      const compressor = new Compressor(format, (bytes) => void output.push(bytes), options);
      for (const piece of typeof data === 'string' ? [data] : piecesOf(data)) compressor.push(piece);
      compressor.end();
      return output;
    },
  };
  if (typeof ReadableStream === 'function') {
    apis.DeflateStream = async (data, format, options) => {
      const source = new Blob([data as BlobPart]).stream();
      const body = source.pipeThrough(new DeflateStream(format, options));
      return [new Uint8Array(await new Response(body).arrayBuffer())];
    };
  }
  if (nodeEntry) {
    const { createGzip, createDeflate, createDeflateRaw } = nodeEntry;
    const creators = { gzip: createGzip, deflate: createDeflate, 'deflate-raw': createDeflateRaw };
    apis['Node streams'] = (data, format, options) => creators[format](options).end(data).toArray();
  }
  return apis;
}

function isJoinOf(pieces: Uint8Array[], whole: Uint8Array): boolean {
  let length = 0;
  for (const piece of pieces) {
    if (!startsWith(whole, piece, length)) return false;
    length += piece.length;
  }
  return length === whole.length;
}

export default async function runCompression(host: Host): Promise<Report> {
  const apis = apisOf(host);
  const report: Report = { apis: Object.keys(apis), passed: 0, failures: [] };
  for (const { id, input, text, format, options, passes, output } of await readPlan<CompressionCase[]>(host)) {
    const data = text ?? (await host.read(input));
    if (passes) options.level = optimal(passes);
    const expected = await host.read(output);
    for (const [name, compress] of Object.entries(apis)) {
      if (isJoinOf(await compress(data, format, options), expected)) report.passed++;
      else report.failures.push(`${id}, ${name}: other bytes`);
    }
  }
  return report;
}
