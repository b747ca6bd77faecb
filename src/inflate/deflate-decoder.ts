import { copyBytes } from '../io/bytes.js';
import type { Cursor } from '../io/cursor.js';
import { DISTANCES, LITERALS } from './alphabets.js';
import { BitReader } from './bit-reader.js';
import { fixedTable } from './build-table.js';
import { type Decoder, Status } from './decoder.js';
import { DynamicHeader } from './dynamic-header.js';
import { decodeFast, hasFastMargins } from './fast-loop.js';
import { Deflate } from './format.js';
import { Entry } from './table-layout.js';

/** What the decoder does next. Each has a method below. */
const enum State {
  ReadSymbol,
  WriteLiteral,
  ReadDistance,
  CopyMatch,
  ReadBlockType,
  ReadDynamicHeader,
  ReadStoredLength,
  CheckStoredLength,
  CopyStored,
  Over,
}

const enum BlockType {
  Stored,
  Fixed,
  Dynamic,
}

/** Tables that a finished stream has given up. On a small stream, allocating them costs as much as decoding. */
let spareHeader: DynamicHeader | undefined;

/**
 * The DEFLATE decoder (RFC 1951). This class is its careful loop, which can stop anywhere and finds every fault.
 * It hands the long stretches between such places to {@link decodeFast}.
 */
export class DeflateDecoder implements Decoder {
  reach = 0;
  fault = '';
  readonly adler = 0;

  #reader = new BitReader();
  #state = State.ReadBlockType;
  #isLastBlock = false;
  #header: DynamicHeader | undefined;
  /** Set before any state that reads it. */
  #table!: Int32Array;
  /** During `decode`, the first position of the output that a match may copy from. */
  #historyStart = 0;
  #literal = 0;
  /** What is left to copy of a match or a stored block. */
  #length = 0;
  #distance = 0;

  decode(input: Cursor, output: Cursor): Status {
    this.#historyStart = output.position - this.reach;
    let status = Status.Working;
    while (status === Status.Working) status = this.#step(input, output);
    this.reach = Math.min(output.position - this.#historyStart, Deflate.WindowSize);
    return status;
  }

  acceptDictionary(dictionary: Cursor): boolean {
    this.reach = Math.min(this.reach + dictionary.end - dictionary.position, Deflate.WindowSize);
    return true;
  }

  reset(): void {
    this.reach = 0;
    this.fault = '';
    this.#reader = new BitReader();
    this.#state = State.ReadBlockType;
  }

  #step(input: Cursor, output: Cursor): Status {
    switch (this.#state) {
      case State.ReadSymbol:
        return this.#readSymbol(input, output);
      case State.WriteLiteral:
        return this.#writeLiteral(output);
      case State.ReadDistance:
        return this.#readDistance(input);
      case State.CopyMatch:
        return this.#copyMatch(output);
      case State.ReadBlockType:
        return this.#readBlockType(input);
      case State.ReadDynamicHeader:
        return this.#readDynamicHeader(input);
      case State.ReadStoredLength:
        return this.#readStoredLength(input);
      case State.CheckStoredLength:
        return this.#checkStoredLength(input);
      case State.CopyStored:
        return this.#copyStored(input, output);
      case State.Over:
        return this.fault ? Status.Damaged : Status.Finished;
    }
  }

  #enter(state: State): Status {
    this.#state = state;
    return Status.Working;
  }

  #endBlock(): Status {
    return this.#isLastBlock ? this.#stop('') : this.#enter(State.ReadBlockType);
  }

  #stop(fault: string): Status {
    this.fault = fault;
    spareHeader = this.#header ?? spareHeader;
    this.#header = undefined;
    return this.#enter(State.Over);
  }

  #readBlockType(input: Cursor): Status {
    const reader = this.#reader;
    if (!reader.need(input, 3)) return Status.NeedsInput;
    this.#isLastBlock = reader.take(1) === 1;
    switch (reader.take(2)) {
      case BlockType.Stored:
        reader.take(reader.count); // padding up to the next byte
        return this.#enter(State.ReadStoredLength);
      case BlockType.Fixed:
        this.#table = fixedTable();
        return this.#enter(State.ReadSymbol);
      case BlockType.Dynamic:
        if (!this.#header) {
          this.#header = spareHeader ?? new DynamicHeader();
          spareHeader = undefined;
        }
        this.#header.restart();
        this.#table = this.#header.table;
        return this.#enter(State.ReadDynamicHeader);
      default:
        return this.#stop('invalid block type');
    }
  }

  #readDynamicHeader(input: Cursor): Status {
    const outcome = (this.#header as DynamicHeader).read(this.#reader, input);
    if (typeof outcome === 'string') return this.#stop(outcome);
    return outcome ? this.#enter(State.ReadSymbol) : Status.NeedsInput;
  }

  #readStoredLength(input: Cursor): Status {
    if (!this.#reader.need(input, 16)) return Status.NeedsInput;
    this.#length = this.#reader.take(16);
    return this.#enter(State.CheckStoredLength);
  }

  #checkStoredLength(input: Cursor): Status {
    if (!this.#reader.need(input, 16)) return Status.NeedsInput;
    const isComplement = (this.#reader.take(16) ^ this.#length) === 0xffff;
    return isComplement ? this.#enter(State.CopyStored) : this.#stop('invalid stored block lengths');
  }

  #copyStored(input: Cursor, output: Cursor): Status {
    const count = Math.min(this.#length, input.end - input.position, output.end - output.position);
    copyBytes(input.bytes, input.position, output.bytes, output.position, count);
    input.position += count;
    output.position += count;
    this.#length -= count;
    if (this.#length === 0) return this.#endBlock();
    return input.position === input.end ? Status.NeedsInput : Status.NeedsRoom;
  }

  /** Reads a symbol even when the output is full: it may be the end of the block, which needs no room. */
  #readSymbol(input: Cursor, output: Cursor): Status {
    const reader = this.#reader;
    if (hasFastMargins(input, output) && reader.unfinished === Entry.None) {
      this.#length = decodeFast(reader, this.#table, input, output, this.#historyStart);
      if (this.#length > 0) return this.#enter(State.ReadDistance);
    }
    const entry = reader.readSymbol(input, this.#table, LITERALS);
    if (entry === Entry.None) return Status.NeedsInput;
    if (entry & Entry.Literal) {
      this.#literal = entry >> Entry.ValueShift;
      return this.#enter(State.WriteLiteral);
    }
    if (entry & Entry.EndOfBlock) return this.#endBlock();
    if (entry & Entry.Invalid) return this.#stop('invalid literal/length code');
    this.#length = entry >> Entry.ValueShift;
    return this.#enter(State.ReadDistance);
  }

  #writeLiteral(output: Cursor): Status {
    if (output.position === output.end) return Status.NeedsRoom;
    output.bytes[output.position++] = this.#literal;
    return this.#enter(State.ReadSymbol);
  }

  #readDistance(input: Cursor): Status {
    const entry = this.#reader.readSymbol(input, this.#table, DISTANCES);
    if (entry === Entry.None) return Status.NeedsInput;
    if (entry & Entry.Invalid) return this.#stop('invalid distance code');
    this.#distance = entry >> Entry.ValueShift;
    return this.#enter(State.CopyMatch);
  }

  #copyMatch(output: Cursor): Status {
    const { bytes, position, end } = output;
    const distance = this.#distance;
    if (position === end) return Status.NeedsRoom;
    if (position - distance < this.#historyStart) return this.#stop('invalid distance too far back');
    const stop = Math.min(position + this.#length, end);
    for (let i = position; i < stop; i++) bytes[i] = bytes[i - distance];
    output.position = stop;
    this.#length -= stop - position;
    return this.#length === 0 ? this.#enter(State.ReadSymbol) : Status.NeedsRoom;
  }
}
