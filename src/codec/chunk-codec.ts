import type { Step } from '../inflate/format-decoder.js';

export { Step } from '../inflate/format-decoder.js';

/** The most output in one chunk. */
export const CHUNK_SIZE = 65536;

/**
 * Turns chunks of input into chunks of output, one for each call, so that its caller sets the pace. It does no I/O.
 * The decoder and the encoder both have this shape, so each kind of stream needs one pump for both directions.
 */
export interface ChunkCodec {
  /** How much input has been used. */
  readonly bytesRead: number;
  /** True if `next` is known to have only `Step.End` left, so that it can be called with no space for output. */
  readonly hasEnded?: boolean;
  /** True if `next` has its answer already, and so takes no time. */
  readonly isStepHeld?: boolean;

  /** Answers `Step.NeedsInput`. The chunk is not copied: leave it alone until the next `Step.NeedsInput`. */
  push(chunk: Uint8Array): void;

  /** Answers `Step.NeedsInput` when the source has no more. */
  endInput(): void;

  /**
   * Returns the next 1 to `maxLength` bytes, or else the step that it has come to: after any but `NeedsInput` and
   * `End`, call again. The bytes are a view of its own buffer, good only until the next call. An error is thrown after
   * all the good bytes before it have been returned, and then on every call.
   */
  next(maxLength?: number): Uint8Array | Step;

  /** Lets go of the input and of its buffers, and gives no more output. It may be called again. */
  close(): void;
}
