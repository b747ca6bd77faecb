// Stored data behind the interface of a decoder, so that one reader serves every method.
import { type Decoder, Status } from '../../inflate/core/decoder.js';
import { copyBytes, type Cursor } from '../../io/bytes.js';
import { DESCRIPTOR_SIGNATURE, int32 } from '../records/layout.js';

/** What zip's own decoders have in common: they know no dictionary and no Adler-32. */
export abstract class PlainDecoder implements Decoder {
  fault = '';
  readonly adler = 0;

  abstract decode(input: Cursor, output: Cursor): Status;

  setDictionary(): boolean {
    return false;
  }
}

/** Copies up to `limit` bytes, as many as both cursors allow, and returns the count. */
function copy(input: Cursor, output: Cursor, limit: number): number {
  const count = Math.min(limit, input.end - input.position, output.end - output.position);
  const isInPlace = input.bytes === output.bytes && input.position === output.position;
  if (!isInPlace) copyBytes(input.bytes, input.position, output.bytes, output.position, count);
  input.position += count;
  output.position += count;
  return count;
}

/** Copies data of a known length. */
export class StoredDecoder extends PlainDecoder {
  constructor(public remaining: number) {
    super();
  }

  decode(input: Cursor, output: Cursor): Status {
    this.remaining -= copy(input, output, this.remaining);
    if (this.remaining === 0) return Status.Finished;
    return input.position === input.end ? Status.NeedsInput : Status.NeedsOutput;
  }
}

/** The start of a data descriptor: its signature, the CRC, and the low half of the compressed size. */
const enum Mark {
  CompressedSize = 8,
  Length = 12,
}

/**
 * Copies data of unknown length, up to a descriptor that states the length so far. If the data itself holds such bytes
 * at just that place, the CRC or the archive's directory shows it.
 */
export class UntilDescriptorDecoder extends PlainDecoder {
  /** Input that may be the descriptor's start. At the end it is, and the caller must put it back. */
  readonly held = new Uint8Array(Mark.Length);
  private heldCount = 0;
  private length = 0;

  decode(input: Cursor, output: Cursor): Status {
    const held = this.held;
    for (;;) {
      if (this.heldCount === 0) {
        const span = input.bytes.subarray(
          input.position,
          Math.min(input.end, input.position + output.end - output.position),
        );
        const index = span.indexOf(DESCRIPTOR_SIGNATURE & 0xff);
        this.length += copy(input, output, index === -1 ? span.length : index);
      }
      while (this.heldCount < Mark.Length && input.position < input.end)
        held[this.heldCount++] = input.bytes[input.position++];
      if (this.heldCount < Mark.Length) return Status.NeedsInput;
      if (int32(held, 0) === DESCRIPTOR_SIGNATURE && int32(held, Mark.CompressedSize) === (this.length | 0))
        return Status.Finished;

      const index = held.indexOf(DESCRIPTOR_SIGNATURE & 0xff, 1);
      const count = Math.min(index === -1 ? Mark.Length : index, output.end - output.position);
      if (count === 0) return Status.NeedsOutput;
      copyBytes(held, 0, output.bytes, output.position, count);
      held.copyWithin(0, count);
      this.heldCount -= count;
      this.length += count;
      output.position += count;
    }
  }
}
