import { BlockType, Deflate } from '../../format/deflate.js';
import type { BitReader } from '../../inflate/core/bit-reader.js';
import { buildFixedTables, pairLiterals } from '../../inflate/core/build-table.js';
import { State } from '../../inflate/core/deflate-decoder.js';
import { readDynamicHeader } from '../../inflate/core/dynamic-header.js';
import { Entry } from '../../inflate/core/table-layout.js';
import { decodeSymbolsFast } from './marker-loop.js';
import { Area, BYTES, Marker, OWN_DISTANCES, OWN_LITERALS, TABLE, VIEW } from './marker-workspace.js';
import { BODY_END, type Position } from './piece.js';
import { copyShared } from './shared-memory.js';

/** The most that one call of the fast loop writes. V8 optimises a function best if it is entered often. */
const FAST_STRETCH = 16384;
const HISTORY_LENGTH = Area.Output - Area.History;

let firstHistory: Uint8Array | undefined;

/**
 * Decodes the workspace's input from the start of a block, with no window. Its history starts out as 32,768 markers, so
 * a match that reaches into the unseen window copies them as it would any symbol.
 *
 * It judges nothing. Before a step that is wrong or cut short it just stops, where the ordinary decoder can take over.
 */
export class MarkerDecoder {
  /** How many symbols it has put out. */
  count = 0;
  /** How far its matches have reached into the unseen window. */
  reach = 0;

  private state = State.BlockHeader;
  private isLastBlock = false;
  private hasFixedTables = false;
  private storedLeft = 0;
  private written: number = Area.Output;

  constructor(private readonly reader: BitReader) {
    BYTES.set((firstHistory ??= allMarkers()), Area.History);
  }

  get position(): Position {
    const bit = this.reader.position;
    if (this.state === State.BlockHeader) return { bit };
    if (this.state === State.Over) return { bit: bit + (-bit & 7), block: BODY_END };
    const tables = this.state === State.Symbols ? TABLE.slice() : undefined;
    return { bit, block: { isLast: this.isLastBlock, tables, storedLeft: this.storedLeft } };
  }

  /**
   * Writes about `capacity` symbols at most to `target`, and stops before a block that starts at `stop` or later. It
   * also stops once the last 32,768 symbols hold no marker, and then returns them as the window.
   */
  decode(target: Uint8Array, capacity: number, stop: number): Uint8Array | undefined {
    for (let goesOn = true; goesOn && this.count < capacity;) {
      const limit = Math.min(Area.Output + 2 * (capacity - this.count), Area.OutputEnd);
      while (goesOn && this.written < limit) goesOn = this.step(limit, stop);
      copyShared(BYTES.subarray(Area.Output, this.written), target, 2 * this.count);
      this.count += (this.written - Area.Output) >> 1;
      BYTES.copyWithin(Area.History, this.written - HISTORY_LENGTH, this.written);
      this.written = Area.Output;
      if (goesOn && !hasMarkers()) return narrowedHistory();
    }
    return undefined;
  }

  /** Returns false, with the reader where it was, if it cannot go on. */
  private step(limit: number, stop: number): boolean {
    const { reader, state } = this;
    if (state === State.Symbols) {
      // The fast loop leaves to `readSymbol` each match that reaches further than those before it.
      const oldest = Area.Output - 2 * Math.min(this.count + this.reach, Deflate.WindowSize);
      const stretchEnd = Math.min(this.written + FAST_STRETCH, limit);
      this.written = decodeSymbolsFast(reader, oldest, this.written, stretchEnd);
      if (this.written >= stretchEnd) return true;
    }
    const start = reader.position;
    if (state === State.Symbols && this.readSymbol()) return true;
    if (state === State.Stored && this.copyStored(limit)) return true;
    if (state === State.BlockHeader && start < stop && this.readBlockHeader()) return true;
    reader.position = start;
    return false;
  }

  private enter(state: State): boolean {
    if (this.reader.position > this.reader.end) return false;
    this.state = state;
    return true;
  }

  private endBlock(): boolean {
    return this.enter(this.isLastBlock ? State.Over : State.BlockHeader);
  }

  private readBlockHeader(): boolean {
    const reader = this.reader;
    this.isLastBlock = reader.take(1) === 1;
    const type = reader.take(2);
    if (type === BlockType.Stored) {
      reader.position += -reader.position & 7;
      this.storedLeft = reader.take(16);
      return this.storedLeft + reader.take(16) === 0xffff && this.enter(State.Stored);
    }
    if (type === BlockType.Fixed) {
      if (!this.hasFixedTables) buildFixedTables(OWN_LITERALS, OWN_DISTANCES);
      this.hasFixedTables = true;
      return this.enter(State.Symbols);
    }
    this.hasFixedTables = false;
    if (type !== BlockType.Dynamic) return false;
    if (readDynamicHeader(reader, OWN_LITERALS, OWN_DISTANCES, Deflate.MaxDistanceSymbols)) return false;
    pairLiterals(TABLE);
    return this.enter(State.Symbols);
  }

  private copyStored(limit: number): boolean {
    if (this.storedLeft === 0) return this.endBlock();
    const { reader, written } = this;
    const from = reader.position >> 3;
    const count = Math.min(this.storedLeft, (reader.end >> 3) - from, (limit - written) >> 1);
    for (let i = 0; i < count; i++) VIEW.setUint16(written + 2 * i, BYTES[from + i], true);
    reader.position += 8 * count;
    this.written += 2 * count;
    this.storedLeft -= count;
    return count > 0;
  }

  /** Reads a literal, a whole match, or the end of the block. */
  private readSymbol(): boolean {
    const { reader, written } = this;
    const entry = reader.readSymbol(OWN_LITERALS);
    if (entry & Entry.EndOfBlock) return this.endBlock();
    const distanceEntry = entry & (Entry.Literal | Entry.Invalid) ? 0 : reader.readSymbol(OWN_DISTANCES);
    if ((entry | distanceEntry) & Entry.Invalid || reader.position > reader.end) return false;

    const value = entry >> Entry.ValueShift;
    if (entry & Entry.Literal) {
      VIEW.setUint16(written, value & 0xff, true);
      this.written += 2;
      return true;
    }
    const distance = distanceEntry >> Entry.ValueShift;
    this.reach = Math.max(this.reach, distance - this.count - ((written - Area.Output) >> 1));
    this.written += 2 * value;
    for (let at = written; at < this.written; at += 2) VIEW.setUint16(at, VIEW.getUint16(at - 2 * distance));
    return true;
  }
}

function allMarkers(): Uint8Array {
  const view = new DataView(new ArrayBuffer(HISTORY_LENGTH));
  for (let i = 0; i < Marker.HalfLength; i++) {
    view.setUint16(2 * i, Marker.OlderHalf + i, true);
    view.setUint16(2 * (Marker.HalfLength + i), Marker.NewerHalf + i, true);
  }
  return new Uint8Array(view.buffer);
}

function hasMarkers(): boolean {
  for (let at = Area.History; at < Area.Output; at += 4) if (VIEW.getInt32(at, true) & 0xff00ff00) return true;
  return false;
}

function narrowedHistory(): Uint8Array {
  const window = new Uint8Array(Deflate.WindowSize);
  for (let i = 0; i < window.length; i++) window[i] = BYTES[Area.History + 2 * i];
  return window;
}
