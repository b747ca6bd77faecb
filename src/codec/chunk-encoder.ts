import type { EncoderSettings } from '../deflate/core/encode-all.js';
import { type Encoder, Flush, release } from '../deflate/core/encoder.js';
import { MessageEncoder } from '../deflate/core/message-encoder.js';
import { PendingOutput } from '../deflate/core/pending-output.js';
import type { DeflateSettings } from '../deflate/core/segment-encoder.js';
import { checkFormat, type Format } from '../format/names.js';
import { checkAttached } from '../io/arguments.js';
import { Cursor, viewOf } from '../io/bytes.js';
import { CHUNK_SIZE, type ChunkCodec, Step } from './chunk-codec.js';
import { type CompressOptions, gzipSettings, rawSettings, zlibSettings } from './compress-options.js';

const SETTINGS = { gzip: gzipSettings, deflate: zlibSettings, 'deflate-raw': rawSettings };

/** Checks the format and every option. */
export function settingsFor(format: Format, options?: CompressOptions | null): EncoderSettings {
  return SETTINGS[checkFormat(format)](options);
}

/** Turns chunks of input into chunks of compressed output, one for each call, so that its caller sets the pace. */
export class ChunkEncoder implements ChunkCodec {
  /** Until it is closed. */
  private encoder: Encoder | undefined;
  private readonly input = new Cursor();
  private readonly pending = new PendingOutput();
  private pushed = 0;
  /** What is to follow the input. */
  private wantedFlush = Flush.None;

  constructor(settings: EncoderSettings) {
    this.encoder = new MessageEncoder(settings);
  }

  /** How much input has been taken. */
  get bytesRead(): number {
    return this.pushed - (this.input.end - this.input.position);
  }

  /** Answers `Step.NeedsInput`. The chunk is not copied: leave it alone until the next `Step.NeedsInput`. */
  push(chunk: Uint8Array): void {
    this.input.moveTo(chunk);
    this.pushed += chunk.length;
  }

  /** Answers `Step.NeedsInput`, which comes again once a reader has all that it needs to decode the input so far. */
  flush(kind: 'sync' | 'full'): void {
    this.wantedFlush = Math.max(this.wantedFlush, kind === 'sync' ? Flush.Sync : Flush.Full);
  }

  /** Has the next flush write its marker, even if no input comes before it. */
  forgetFlush(): void {
    this.encoder?.forgetFlush();
  }

  /** Only straight after a flush. */
  changeSettings({ level, strategy, parser }: DeflateSettings): void {
    if (this.encoder) Object.assign(this.encoder, { level, strategy, parser });
  }

  /** Answers `Step.NeedsInput` when the source has no more. */
  endInput(): void {
    this.wantedFlush = Flush.Finish;
  }

  /**
   * Returns the next 1 to `maxLength` bytes, or else the step that it has come to. The bytes are a view of its own
   * buffer, good only until the next call. A call compresses one segment at most.
   */
  next(maxLength = CHUNK_SIZE): Uint8Array | Step {
    const { encoder, input, pending } = this;
    if (!encoder) return Step.End;
    if (pending.position === pending.end) {
      if (input.position < input.end) checkAttached(input.bytes, input.end);
      const piece = encoder.next(input, this.wantedFlush);
      if (!piece) {
        input.moveTo();
        if (encoder.isFinished) return Step.End;
        this.wantedFlush = Flush.None;
        return Step.NeedsInput;
      }
      if (piece.length === 0) return Step.Paused;
      pending.hold(piece);
    }
    const length = Math.min(pending.end - pending.position, maxLength);
    pending.position += length;
    return viewOf(pending.bytes, pending.position - length, length);
  }

  /** Lets go of the input, the workspace and its buffers. */
  close(): void {
    this.pushed = this.bytesRead;
    this.input.moveTo();
    this.pending.moveTo();
    if (this.encoder) release(this.encoder);
    this.encoder = undefined;
  }
}
