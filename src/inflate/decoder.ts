import type { Cursor } from '../io/cursor.js';

/** Why a {@link Decoder} stopped. */
export const enum Status {
  /** Between the steps of a decoder. `decode` never returns it. */
  Working,
  /** All input is taken, and every byte that it determines has been written. */
  NeedsInput,
  /** The output is full, and at least one more byte is ready. */
  NeedsRoom,
  /** A zlib header names a preset dictionary. */
  NeedsDictionary,
  /** The stream is over. The input's position is just past its last byte. */
  Finished,
  /** The data is wrong, as `fault` says. All bytes before the fault have been written. */
  Damaged,
}

/**
 * Decodes one raw or zlib stream. It can stop at any bit of input and any byte of output, and does no I/O.
 *
 * It keeps no window. Its caller sees to it that the last `reach` bytes of output lie just before `output.position`.
 */
export interface Decoder {
  /** How far back a match may point: the bytes of output and dictionary so far, up to 32 KiB. */
  readonly reach: number;
  /** zlib's message, once `decode` has returned `Damaged`. */
  readonly fault: string;
  /** What zlib reports as `adler`, signed. */
  readonly adler: number;

  /**
   * Goes as far as it can, and moves both cursors. It may scribble between the output's new position and its end,
   * but only if it has moved that position. `Finished` and `Damaged` repeat until `reset`.
   */
  decode(input: Cursor, output: Cursor): Status;

  /** Counts a dictionary as history, if it is the one wanted now. The caller then puts it before the output. */
  acceptDictionary(dictionary: Cursor): boolean;

  reset(): void;
}
