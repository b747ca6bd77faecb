import type { ByteArray, Cursor } from '../../io/bytes.js';

/** Why a {@link Decoder} stopped. */
export const enum Status {
  /** Between the steps of a decoder. `decode` never returns it. */
  Working,
  /** All input is taken, and every byte that it determines has been written. */
  NeedsInput,
  /** The output is full, and what comes next would write to it. */
  NeedsOutput,
  /** A zlib header names a preset dictionary. */
  NeedsDictionary,
  /** The stream is over. The input's position is just past its last byte. */
  Finished,
  /** The data is wrong, as `fault` says. All bytes before the fault have been written. */
  Damaged,
  /** Between two blocks, with all output written. Only a `CheckpointDecoder` stops there. */
  BlockEnd,
}

/** Decodes one raw or zlib stream. It can stop at any bit of input and any byte of output, and does no I/O. */
export interface Decoder {
  /** zlib's message, once `decode` has returned `Damaged`. */
  readonly fault: string;
  /** The Adler-32 of the output so far, or of the dictionary that is wanted; signed, and 0 for raw data. */
  readonly adler: number;

  /** Goes as far as it can, and moves both cursors. `Finished` and `Damaged` repeat for ever. */
  decode(input: Cursor, output: Cursor): Status;

  /** Adds `bytes[start, end)` to the history. Returns false if that is not the dictionary wanted now. */
  setDictionary(bytes: ByteArray, start: number, end: number): boolean;
}
