import { GzipDecoder } from '../../gzip/gzip-decoder.js';
import { GzipFlag, TRAILER_LENGTH } from '../../gzip/header.js';
import { Step } from '../../inflate/format-decoder.js';
import { type ResumableDecoder, ResumableStreamDecoder } from '../../inflate/resumable-decoder.js';
import { Cursor, NO_BYTES } from '../../io/bytes.js';
import { ZipException } from '../../io/exceptions.js';
import { BYTES, VIEW } from './marker-workspace.js';
import {
  BODY_END,
  CHECKSUMS,
  type DecodedPiece,
  type LaterMembers,
  type Piece,
  type Position,
  type Sum,
} from './piece.js';

/** Output is gathered here, where it is summed while it is in the cache, and copied on in aligned runs. */
const CHUNK = /* @__PURE__ */ new Uint8Array(65536);

/**
 * Runs the ordinary decoder over a piece in the workspace. It keeps the output only up to the last place from which
 * another decoder can go on, so a fault is left for the calling thread to find again.
 */
export class ByteRun {
  /** That place. */
  end: Position;
  #length = 0;
  #first: Sum;
  #later: LaterMembers | undefined;

  readonly #piece: Piece;
  readonly #target: Uint8Array;
  readonly #capacity: number;
  readonly #input = new Cursor(BYTES);
  readonly #chunk = new Cursor(CHUNK);
  #copied = 0;

  constructor(piece: Piece, start: Position, target: Uint8Array, capacity: number) {
    this.end = start;
    this.#first = { checksum: CHECKSUMS[piece.format].ofNothing, size: 0 };
    this.#piece = piece;
    this.#target = target;
    this.#capacity = capacity;
    this.#input.position = start.bit >> 3;
  }

  /** Decodes the rest of the stream or member that it starts in, as raw data: its checksum so far is not known. */
  decodeFirst(window: Uint8Array): void {
    const { bit, block } = this.end;
    if (!block && bit >= this.#piece.stop) return;
    const from = { offset: bit >> 3, bitOffset: bit & 7, window, block, checksum: 0, size: 0 };
    const decoder = new ResumableStreamDecoder('deflate-raw', {}, from);
    const { update } = CHECKSUMS[this.#piece.format];
    let { checksum } = this.#first;
    for (let goesOn = true; goesOn;) {
      const start = this.#chunk.position;
      const step = this.#advance(decoder);
      if (step === undefined) return;
      checksum = update(checksum, CHUNK, start, this.#chunk.position);
      if (step === Step.End) this.#reach({ bit: 8 * decoder.bytesConsumed, block: BODY_END });
      else if (step !== Step.Paused) goesOn = this.#reachCheckpoint(decoder, step);
      goesOn &&= step !== Step.End;
      if (step !== Step.Paused) this.#first = { checksum, size: this.#length };
      this.#makeRoom();
    }
  }

  /** From the end of a gzip member's body, takes its trailer on trust, and decodes the members after it. */
  decodeLater(): void {
    const offset = this.end.bit >> 3;
    const trailer = { checksum: VIEW.getInt32(offset, true), size: VIEW.getUint32(offset + 4, true) };
    const from = { offset, bitOffset: 0, window: NO_BYTES, block: BODY_END, ...trailer };
    const decoder = new GzipDecoder({ trailingData: this.#piece.betweenMembers }, GzipFlag.Reserved, from);
    this.#input.position = offset;
    for (let goesOn = true; goesOn; this.#makeRoom()) {
      const step = this.#advance(decoder);
      if (step === Step.Paused) continue;
      if (step === Step.MemberEnd) this.#reach({ bit: 8 * (decoder.bytesConsumed - TRAILER_LENGTH), block: BODY_END });
      else if (step !== undefined && decoder.isInBody) goesOn = this.#reachCheckpoint(decoder, step);
      else return;
      this.#later = { trailer, last: { checksum: decoder.crc, size: decoder.size }, framingSize: decoder.framingSize };
    }
  }

  finish(): Pick<DecodedPiece, 'end' | 'bytes' | 'first' | 'later'> {
    this.#target.set(CHUNK.subarray(0, this.#chunk.position), this.#copied);
    return { end: this.end, bytes: this.#target.subarray(0, this.#length), first: this.#first, later: this.#later };
  }

  /** The decoder's next step, or none at a fault. `Step.NeedsInput` means that it will get no more. */
  #advance(decoder: ResumableDecoder): Step | undefined {
    const [input, chunk] = [this.#input, this.#chunk];
    // Before this byte no block can be the one to stop at.
    const nearStop = (this.#piece.stop - 1) >> 3;
    decoder.stopsAtBlockEnd = input.position >= nearStop;
    const { length } = this.#piece.input;
    // A decoder can tell where it is only when it has run dry, so that is how it is stopped.
    const isFull = this.#copied + chunk.position >= this.#capacity;
    const end = isFull ? input.position : length;
    input.end = decoder.stopsAtBlockEnd ? end : Math.min(end, nearStop);
    chunk.end = Math.min(chunk.position + this.#piece.capacity, CHUNK.length);
    try {
      const step = decoder.advance(input, chunk, false);
      return step === Step.NeedsInput && input.end < end ? Step.Paused : step;
    } catch (error) {
      if (error instanceof ZipException) return undefined;
      throw error;
    }
  }

  /** Tells whether there is more to decode. */
  #reachCheckpoint(decoder: ResumableDecoder, step: Step): boolean {
    const { offset, bitOffset, block } = decoder.checkpoint();
    this.#reach({ bit: 8 * offset + bitOffset, block });
    return step !== Step.NeedsInput && this.end.bit < this.#piece.stop;
  }

  #reach(position: Position): void {
    this.end = position;
    this.#length = this.#copied + this.#chunk.position;
  }

  #makeRoom(): void {
    if (this.#chunk.position < CHUNK.length) return;
    this.#target.set(CHUNK, this.#copied);
    this.#copied += CHUNK.length;
    this.#chunk.position = 0;
  }
}
