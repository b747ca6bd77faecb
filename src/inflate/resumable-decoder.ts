import type { Cursor } from '../io/bytes.js';
import type { Given } from '../io/options.js';
import { type Checkpoint, CheckpointDecoder } from './core/checkpoint-decoder.js';
import type { Decoder } from './core/decoder.js';
import { ZlibDecoder } from './core/zlib-decoder.js';
import { type FormatDecoder, SingleStreamDecoder, type Step } from './format-decoder.js';
import type { DecodeOptions } from './options.js';

/** All that a new decoder needs to go on from a place in DEFLATE data, and to judge the rest as the old one would. */
export interface FormatCheckpoint extends Checkpoint {
  /** The offset of the byte that holds the next bit. The new decoder's input starts with it. */
  readonly offset: number;
  /** The sum, signed, of the stream's or member's output so far: gzip's CRC-32, zlib's Adler-32, or else 0. */
  readonly checksum: number;
  /** The length of that output. */
  readonly size: number;
}

/** A decoder that can stop between two blocks, and whose constructor can take a {@link FormatCheckpoint}. */
export interface ResumableDecoder extends FormatDecoder {
  /** While this is set, `advance` returns `Step.BlockEnd` after each block but a stream's or member's last. */
  stopsAtBlockEnd: boolean;
  /** Whether it is in DEFLATE data, and not in the framing. */
  readonly isInBody: boolean;
  /** Call it in a body, when `advance` has just returned `Step.BlockEnd`, `Step.MemberStart` or `Step.NeedsInput`. */
  checkpoint(): FormatCheckpoint;
}

/** The checkpoint of a `body` that has taken the input up to `taken`. */
export function checkpointOf(body: CheckpointDecoder, taken: number, checksum: number, size: number): FormatCheckpoint {
  return { ...body.checkpoint(), offset: taken - body.keptInput, checksum, size };
}

/** The {@link ResumableDecoder} of zlib and raw data. Gzip's is `GzipDecoder`. */
export class ResumableStreamDecoder extends SingleStreamDecoder implements ResumableDecoder {
  stopsAtBlockEnd = false;
  private readonly body: CheckpointDecoder;
  private readonly stream: Decoder;
  private size: number;

  constructor(format: 'deflate' | 'deflate-raw', options: Given<DecodeOptions>, from?: FormatCheckpoint) {
    const body = new CheckpointDecoder();
    const stream = format === 'deflate' ? new ZlibDecoder(body, from?.checksum) : body;
    // A checkpoint's window holds what is still needed of the dictionary.
    super(stream, from ? { ...options, dictionary: null } : options);
    if (from) body.resume(from);
    this.body = body;
    this.stream = stream;
    this.offset = from?.offset ?? 0;
    this.size = from?.size ?? 0;
  }

  get isInBody(): boolean {
    return this.body.isUnderWay;
  }

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const start = output.position;
    this.body.stopsAtBlockEnd = this.stopsAtBlockEnd;
    const step = super.advance(input, output, isLastInput);
    this.size += output.position - start;
    return step;
  }

  checkpoint(): FormatCheckpoint {
    return checkpointOf(this.body, this.offset, this.stream.adler, this.size);
  }
}
