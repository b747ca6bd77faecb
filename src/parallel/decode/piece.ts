// What the calling thread asks of a worker, and what it gets back. Offsets and bits count from the start of `input`.
import { adler32Combine } from '../../checksum/adler32-combine.js';
import { adler32 } from '../../checksum/adler32-update.js';
import { crc32Combine } from '../../checksum/crc32-combine.js';
import { crc32 } from '../../checksum/crc32-update.js';
import type { Format } from '../../format/names.js';
import type { Checkpoint, OpenBlock } from '../../inflate/core/checkpoint-decoder.js';
import type { TrailingData } from '../../inflate/options.js';
import type { ByteArray } from '../../io/bytes.js';

/** The most that one piece can have, in bytes. */
export const enum Most {
  Input = 3 << 19,
  Output = 9 << 19,
  /** How far its output can run over: a last chunk, and the matches in the input that the decoder has already taken. */
  Overrun = 1 << 17,
}

/** What a worker must know of the whole input. */
export interface InputKind {
  readonly format: Format;
  /** Only if it is to go on from one gzip member to the next. */
  readonly betweenMembers?: TrailingData | undefined;
}

export interface Piece extends InputKind {
  readonly input: Uint8Array;
  /** Where it starts, if that is known. Otherwise the worker guesses. */
  readonly from?: Checkpoint | undefined;
  /** It ends before the first block that starts at this bit or later, unless something stops it sooner. */
  readonly stop: number;
  /** It ends when it has so much output. */
  readonly capacity: number;
  /** Shared memory to write the output to. */
  readonly memory?: Uint8Array | undefined;
}

/** A place in DEFLATE data. */
export interface Position {
  readonly bit: number;
  readonly block?: OpenBlock | undefined;
}

/** The checksum, signed, and the length of some output. */
export interface Sum {
  readonly checksum: number;
  readonly size: number;
}

/** All that a worker could decode without judging anything. */
export interface DecodedPiece {
  readonly start: number;
  readonly end: Position;
  /** The output from before the window was known, at two bytes for each symbol. */
  readonly symbols: Uint8Array;
  /** How long the window must be for each marker to name a byte. */
  readonly reach: number;
  /** The rest of the output. */
  readonly bytes: Uint8Array;
  /** Of those `bytes` that belong to the stream or member that it started in. */
  readonly first: Sum;
  /** Only if it went past that member's end. */
  readonly later?: LaterMembers | undefined;
}

export interface LaterMembers {
  /** The first member's trailer, which the worker could not check. It has checked the others. */
  readonly trailer: Sum;
  /** Of the member that the piece ends in. */
  readonly last: Sum;
  /** As a `GzipDecoder`'s. */
  readonly framingSize: number;
}

/** The length of a piece's output. */
export function lengthOf({ symbols, bytes }: DecodedPiece): number {
  return symbols.length / 2 + bytes.length;
}

/** The end of a stream's or member's DEFLATE data is like that of a last, stored block. */
export const BODY_END: OpenBlock = { isLast: true, storedLeft: 0 };

export interface ChecksumKind {
  readonly ofNothing: number;
  update(checksum: number, bytes: ByteArray, start: number, end: number): number;
  combine(first: number, second: number, secondLength: number): number;
}

export const CHECKSUMS: Record<Format, ChecksumKind> = {
  gzip: { ofNothing: 0, update: crc32, combine: crc32Combine },
  deflate: { ofNothing: 1, update: adler32, combine: adler32Combine },
  'deflate-raw': { ofNothing: 0, update: () => 0, combine: () => 0 },
};
