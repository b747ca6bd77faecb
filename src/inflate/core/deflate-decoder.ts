import { type ByteArray, copyBytes, type Cursor } from '../../io/bytes.js';
import { DISTANCES, LITERALS } from './alphabets.js';
import { BitReader } from './bit-reader.js';
import { buildFixedTables } from './build-table.js';
import { type Decoder, Status } from './decoder.js';
import { readDynamicHeader } from './dynamic-header.js';
import { decodeFast } from './fast-loop.js';
import { BlockType, Deflate } from '../../format/deflate.js';
import { Entry } from './table-layout.js';
import { BYTES, Layout, TABLE, WORDS } from './workspace.js';

export const enum State {
  BlockHeader,
  Stored,
  Symbols,
  Over,
}

const enum Pace {
  /** Input is seldom longer than its output, so a call copies in as many bytes as it has room for, and these. */
  SpareInput = 16,
  /** The most output of one call of the fast loop. V8 optimises a function best if it is entered often. */
  FastStretch = 4096,
  /** With less input than this, the fast loop would return at once. */
  MinFastBits = 80,
}

let fixedTables: Int32Array | undefined;

function loadFixedTables(): void {
  if (fixedTables) return TABLE.set(fixedTables);
  buildFixedTables(LITERALS, DISTANCES);
  fixedTables = TABLE.slice();
}

/** The decoder whose tables, input and history are in the workspace. */
let resident: DeflateDecoder | undefined;

/**
 * The DEFLATE decoder (RFC 1951). This class is its careful loop, which goes a step at a time and finds every fault.
 * It hands the long stretches between such steps to {@link decodeFast}.
 *
 * It pauses for input by undoing the step that ran out, and keeping that step's bytes. It pauses for room by writing
 * a symbol whole to the workspace, and delivering only what fits.
 */
export class DeflateDecoder implements Decoder {
  fault = '';
  readonly adler = 0;

  protected state = State.BlockHeader;
  protected readonly reader = new BitReader(BYTES, WORDS);
  private isLastBlock = false;
  private hasFixedTables = false;
  private storedLeft = 0;
  /** This decoder's part of the workspace, while another is there. */
  private parked: Uint8Array | undefined;

  // Positions in the workspace: historyStart <= delivered <= written.
  protected historyStart: number = Layout.RoomStart;
  private delivered: number = Layout.RoomStart;
  protected written: number = Layout.RoomStart;

  decode(input: Cursor, output: Cursor): Status {
    while (this.state !== State.Over) {
      this.claimWorkspace();
      if (this.written >= Layout.RoomEnd) this.slide();
      const limit = Math.min(this.delivered + output.end - output.position, Layout.RoomEnd);
      const status = this.written > limit ? Status.NeedsRoom : this.decodePiece(input, limit);

      const count = Math.min(this.written, limit) - this.delivered;
      copyBytes(BYTES, this.delivered, output.bytes, output.position, count);
      this.delivered += count;
      output.position += count;
      if (status === Status.NeedsInput && input.position === input.end) return status;
      if (status === Status.NeedsRoom && output.position === output.end) return status;
      if (status === Status.BlockEnd) return status;
    }
    if (resident === this) resident = undefined;
    return this.fault ? Status.Damaged : Status.Finished;
  }

  setDictionary(dictionary: ByteArray, start: number, end: number): boolean {
    const length = Math.min(end - start, Deflate.WindowSize);
    this.claimWorkspace();
    this.slide();
    BYTES.copyWithin(this.delivered + length, this.delivered, this.written);
    copyBytes(dictionary, end - length, BYTES, this.delivered, length);
    this.delivered += length;
    this.written += length;
    return true;
  }

  protected claimWorkspace(): void {
    if (resident === this) return;
    if (resident) {
      resident.slide();
      copyBytes(BYTES, 0, (resident.parked ??= new Uint8Array(Layout.RoomStart)), 0, Layout.RoomStart);
    }
    if (this.parked) BYTES.set(this.parked);
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    resident = this;
  }

  /** Empties the room, and keeps the last 32 KiB before it. */
  private slide(): void {
    const shift = this.written - Layout.RoomStart;
    const start = Math.max(this.historyStart, this.written - Deflate.WindowSize);
    BYTES.copyWithin(start - shift, start, this.written);
    this.historyStart = start - shift;
    this.delivered -= shift;
    this.written -= shift;
  }

  /** Takes one piece of input, and decodes until that runs out, the stream is over, or output passes `limit`. */
  private decodePiece(input: Cursor, limit: number): Status {
    const reader = this.reader;
    const inputStart = input.position;
    reader.load(input, limit - this.written + Pace.SpareInput);
    let status = Status.Working;
    while (status === Status.Working && this.state !== State.Over) {
      if (this.state === State.Symbols && reader.position + Pace.MinFastBits < reader.end) {
        const stretchEnd = Math.min(limit, this.written + Pace.FastStretch);
        this.written = decodeFast(reader, this.historyStart, this.written, stretchEnd);
      }
      const start = reader.position;
      status = this.written > limit ? Status.NeedsRoom : this.step(limit);
      if (status !== Status.Working) reader.position = start;
    }
    if (status !== Status.NeedsInput) reader.unload(input, inputStart);
    reader.compact();
    return status;
  }

  /** A step that does not return `Working` is undone by moving the reader back, so it must do no lasting harm. */
  protected step(limit: number): Status {
    if (this.state === State.Symbols) return this.readSymbol(limit);
    return this.state === State.Stored ? this.copyStored(limit) : this.readBlockHeader();
  }

  /** Ends a step, unless it has read past the input: then what it found was rubbish. */
  private enter(state: State, fault = ''): Status {
    if (this.reader.position > this.reader.end) return Status.NeedsInput;
    this.state = fault ? State.Over : state;
    this.fault = fault;
    return Status.Working;
  }

  private endBlock(): Status {
    return this.enter(this.isLastBlock ? State.Over : State.BlockHeader);
  }

  private readBlockHeader(): Status {
    const reader = this.reader;
    this.isLastBlock = reader.take(1) === 1;
    const type = reader.take(2);
    if (reader.position > reader.end) return Status.NeedsInput;
    switch (type) {
      case BlockType.Stored: {
        reader.take(-reader.position & 7); // padding up to the next byte
        this.storedLeft = reader.take(16);
        const isComplement = (reader.take(16) ^ this.storedLeft) === 0xffff;
        return this.enter(State.Stored, isComplement ? '' : 'invalid stored block lengths');
      }
      case BlockType.Fixed:
        if (!this.hasFixedTables) loadFixedTables();
        this.hasFixedTables = true;
        return this.enter(State.Symbols);
      case BlockType.Dynamic:
        this.hasFixedTables = false;
        return this.enter(State.Symbols, readDynamicHeader(reader, LITERALS, DISTANCES, Deflate.MaxDistanceSymbols));
      default:
        return this.enter(State.Over, 'invalid block type');
    }
  }

  private copyStored(limit: number): Status {
    if (this.storedLeft === 0) return this.endBlock();
    const reader = this.reader;
    const from = reader.position >> 3;
    const count = Math.min(this.storedLeft, (reader.end >> 3) - from, limit - this.written);
    if (count === 0) return reader.position === reader.end ? Status.NeedsInput : Status.NeedsRoom;
    BYTES.copyWithin(this.written, from, from + count);
    reader.position += 8 * count;
    this.written += count;
    this.storedLeft -= count;
    return Status.Working;
  }

  /** Reads a literal, a whole match, or the end of the block. It runs even when the output is just full. */
  private readSymbol(limit: number): Status {
    const reader = this.reader;
    const entry = reader.readSymbol(LITERALS);
    if (entry & Entry.EndOfBlock) return this.endBlock();
    if (entry & Entry.Invalid) return this.enter(State.Over, 'invalid literal/length code');
    const distanceEntry = entry & Entry.Literal ? 0 : reader.readSymbol(DISTANCES);
    if (distanceEntry & Entry.Invalid) return this.enter(State.Over, 'invalid distance code');
    if (reader.position > reader.end) return Status.NeedsInput;

    const value = entry >> Entry.ValueShift;
    let from = this.written - (distanceEntry >> Entry.ValueShift);
    if (from < this.historyStart) {
      // Like zlib, we call it a fault only once there is room for the match: a dictionary may yet come.
      return this.written === limit ? Status.NeedsRoom : this.enter(State.Over, 'invalid distance too far back');
    }
    if (entry & Entry.Literal) BYTES[this.written++] = value;
    else for (const end = from + value; from < end; from++) BYTES[this.written++] = BYTES[from];
    return Status.Working;
  }
}
