import { joinInTurns } from '../../async/join.js';
import { type CompressOptions, dataToBytes, type PlainData } from '../../codec/compress-options.js';
import { TextChunks } from '../../codec/text-chunks.js';
import { encodeAll } from '../../deflate/core/encode-all.js';
import type { Format } from '../../format/names.js';
import { checkAttached } from '../../io/arguments.js';
import type { ResultBytes } from '../../io/bytes.js';
import { type ParallelOptions, withCall } from '../call.js';
import { doHere, repaysMessage, workOf } from '../dispatch.js';
import { PieceEncoder } from './piece-encoder.js';
import { PIECE_SIZE, piecesOf, piecesOfChunks } from './pieces.js';

/** Options for compressing on worker threads. */
export interface ParallelCompressOptions extends CompressOptions, ParallelOptions {}

type Options = ParallelCompressOptions | null | undefined;

/** Compresses to one gzip member, on worker threads. */
export function gzip(data: PlainData, options?: ParallelCompressOptions | null): Promise<ResultBytes>;
export function gzip(data: PlainData, options?: Options, last?: unknown): Promise<ResultBytes> {
  return compress('gzip', data, options, last);
}

/** Compresses to a zlib stream, which the web calls `deflate`, on worker threads. */
export function deflate(data: PlainData, options?: ParallelCompressOptions | null): Promise<ResultBytes>;
export function deflate(data: PlainData, options?: Options, last?: unknown): Promise<ResultBytes> {
  return compress('deflate', data, options, last);
}

/** Compresses to raw DEFLATE data, which has no header and no checksum, on worker threads. */
export function deflateRaw(data: PlainData, options?: ParallelCompressOptions | null): Promise<ResultBytes>;
export function deflateRaw(data: PlainData, options?: Options, last?: unknown): Promise<ResultBytes> {
  return compress('deflate-raw', data, options, last);
}

async function compress(format: Format, data: PlainData, options: Options, last: unknown): Promise<Uint8Array> {
  const input = typeof data === 'string' && data.length > PIECE_SIZE ? data : dataToBytes(data);
  const size = input.length;
  const encoder = new PieceEncoder(format, options, last);
  return withCall(options, async (call) => {
    if (typeof input === 'string') return gather(piecesOfChunks(utf8Chunks(input), encoder.history()));
    if (size <= PIECE_SIZE && !repaysMessage(workOf(size, encoder.tuning))) {
      return doHere(() => (checkAttached(input, size), encodeAll(input, encoder.settings)), call);
    }
    // A worker may have been sent no bytes, if the input was detached meanwhile.
    return gather(piecesOf(input, encoder.history())).finally(() => checkAttached(input, size));

    async function gather(pieces: Parameters<PieceEncoder['encode']>[0]): Promise<Uint8Array> {
      const parts = [];
      for await (const part of encoder.encode(pieces, call)) parts.push(part);
      return joinInTurns(parts, call);
    }
  });
}

/** Encoding a long text at once would hold the calling thread. */
function* utf8Chunks(text: string): Generator<Uint8Array> {
  const chunks = new TextChunks();
  for (let start = 0; start < text.length; start += PIECE_SIZE)
    yield chunks.encode(text.slice(start, start + PIECE_SIZE));
  yield chunks.end();
}
