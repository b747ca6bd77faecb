import { ChunkDecoder } from '../codec/chunk-decoder.js';
import { decodeAll } from '../codec/decode-all.js';
import { storedSize } from '../codec/gunzip.js';
import { UTF_8 } from '../io/text/utf8.js';
import { compressedBytes } from './arguments.js';
import { Z_BUF_ERROR, Z_FINISH, Z_NEED_DICT, Z_NO_FLUSH, Z_OK } from './constants.js';
import { PakoDecoder } from './pako-decoder.js';
import { flushOf, PushStream } from './push-stream.js';
import type {
  Data,
  FlushValues,
  Header,
  InflateFunctionOptions,
  InflateOptions,
  Input,
  Uint8ArrayReturnType,
} from './types.js';

const DEFAULT_CHUNK_SIZE = 65536;
const NO_LIMIT = { maxOutputBytes: Infinity };

/** Decodes zlib or gzip data to text. */
export function inflate(data: Input, options: InflateFunctionOptions & { to: 'string' }): string;
/**
 * Decodes zlib or gzip data, unless the options choose one format. The output has no limit.
 * @throws Error with zlib's message if the data is damaged or cut short.
 */
export function inflate(data: Input, options?: InflateFunctionOptions): Uint8ArrayReturnType;
export function inflate(data: Input, options?: InflateFunctionOptions): Uint8Array | string {
  const bytes = compressedBytes(data);
  const decoder = new PakoDecoder(options ?? {});
  const output = decodeAll(decoder, bytes, NO_LIMIT, () => '', decoder.isGzip(bytes[0]) ? storedSize(bytes) : 0);
  const { status, message } = decoder;
  if (status !== Z_OK) throw new Error(message || (status === Z_NEED_DICT ? 'need dictionary' : 'buffer error'));
  return options?.to === 'string' ? textDecoder()(output) : output;
}

/** Decodes raw DEFLATE data to text. */
export function inflateRaw(data: Input, options: InflateFunctionOptions & { to: 'string' }): string;
/** Decodes raw DEFLATE data. It throws as {@link inflate} does. */
export function inflateRaw(data: Input, options?: InflateFunctionOptions): Uint8ArrayReturnType;
export function inflateRaw(data: Input, options?: InflateFunctionOptions): Uint8Array | string {
  return inflate(data, { ...options, raw: true });
}

/** The same as {@link inflate}. */
export function ungzip(data: Input, options: InflateFunctionOptions & { to: 'string' }): string;
/** The same as {@link inflate}. */
export function ungzip(data: Input, options?: InflateFunctionOptions): Uint8ArrayReturnType;
export function ungzip(data: Input, options?: InflateFunctionOptions): Uint8Array | string {
  return inflate(data, options);
}

/** Decodes chunks that you push. It ends with the compressed data, whether or not `push` is told so. */
export class Inflate extends PushStream<Uint8ArrayReturnType | string> {
  /** The first gzip member's header, once it has been read. */
  header?: Header | undefined;

  /** Until the end, since it holds the caller's input. */
  #chunkDecoder: ChunkDecoder | undefined;
  readonly #decoder: PakoDecoder;
  readonly #toText: ((bytes: Uint8Array) => string) | undefined;

  /** @throws Error if an option is invalid. */
  constructor(options?: InflateOptions) {
    const decoder = new PakoDecoder(options ?? {});
    const chunkDecoder = new ChunkDecoder(decoder, {});
    // The decoder must see all of a push, to tell whether another member follows.
    chunkDecoder.maxInputPerCall = Infinity;
    super(chunkDecoder, options?.chunkSize ?? DEFAULT_CHUNK_SIZE);
    this.#decoder = decoder;
    this.#chunkDecoder = chunkDecoder;
    this.#toText = options?.to === 'string' ? textDecoder() : undefined;
    const header = unreadHeader();
    this.header = header;
    decoder.onHeader = (fields) => Object.assign(header, fields);
  }

  push(data: Input, mode?: FlushValues | boolean): boolean {
    const codec = this.#chunkDecoder;
    if (!codec) return false;
    const flush = flushOf(mode);
    this.run(compressedBytes(data), () => flush === Z_FINISH && codec.endInput());
    const { status, message } = this.#decoder;
    const isUndamaged = status === Z_OK || status === Z_BUF_ERROR;
    if (isUndamaged && (codec.hasEnded || flush !== Z_NO_FLUSH)) this.emitHeld();
    if (!codec.hasEnded) return true;
    // To close it would copy the input that follows the data, which may be a whole file of further streams.
    this.#chunkDecoder = undefined;
    this.strm.msg = message;
    return this.end(status);
  }

  /** @internal */
  protected override emit(chunk: Uint8ArrayReturnType): void {
    this.onData(this.#toText ? (this.#toText(chunk) as unknown as Data) : chunk);
  }

  /** @internal */
  protected override join(chunks: (Data | string)[]): Uint8Array | string {
    return this.#toText ? chunks.join('') : super.join(chunks);
  }
}

function unreadHeader(): object {
  return { text: 0, time: 0, xflags: 0, os: 0, extra: null, extra_len: 0, name: '', comment: '', hcrc: 0, done: false };
}

/** Decodes UTF-8 in pieces. Like pako, it drops a byte order mark, and a last character that is cut short. */
function textDecoder(): (bytes: Uint8Array) => string {
  const decode = UTF_8.newDecoder();
  let isAtStart = true;
  return (bytes) => {
    const text = decode(bytes, false);
    const hasMark = isAtStart && text.startsWith('\ufeff');
    isAtStart &&= text === '';
    return hasMark ? text.slice(1) : text;
  };
}
