import { BlockType, Deflate, distanceBase, distanceExtraBits } from '../../format/deflate.js';
import { type Alphabet, DISTANCES, entryOf, LITERALS } from '../../inflate/core/alphabets.js';
import { BitReader } from '../../inflate/core/bit-reader.js';
import { buildFixedTables } from '../../inflate/core/build-table.js';
import { Status } from '../../inflate/core/decoder.js';
import { readDynamicHeader } from '../../inflate/core/dynamic-header.js';
import { Entry, Table } from '../../inflate/core/table-layout.js';
import { Layout } from '../../inflate/core/workspace.js';
import { copyBytes, type Cursor } from '../../io/bytes.js';
import { PlainDecoder } from './stored-decoders.js';

/** How Deflate64 differs from DEFLATE: twice the window, two more distance symbols, and another last length symbol. */
const enum Deflate64 {
  WindowSize = 2 * Deflate.WindowSize,
  DistanceSymbols = 32,
  LastLengthSymbol = 285,
  LastLengthBase = 3,
  LastLengthExtraBits = 16,
  MaxMatchLength = LastLengthBase + (1 << LastLengthExtraBits) - 1,
}

/** A decoder's memory: | input, where a `BitReader` expects it | history | output | slack | */
const enum Memory {
  OutputStart = Layout.InputEnd + 4 + Deflate64.WindowSize,
  /** When output gets here, the last 64 KiB slide back to become the history. */
  OutputEnd = OutputStart + 2 * Deflate64.WindowSize,
  /** A match is written whole even if it starts at the very end, and its copy runs over by up to 7. */
  Size = OutputEnd + Deflate64.MaxMatchLength + 7,
}

const enum State {
  BlockHeader,
  Stored,
  Symbols,
  Over,
}

/** The arrays of one decoder. They are large beside a small entry, so the next decoder reuses those of the last. */
class Buffers {
  readonly bytes = new Uint8Array(Memory.Size);
  readonly words = new DataView(this.bytes.buffer);
  readonly table = new Int32Array(Table.Size);
  readonly literals: Alphabet = { ...LITERALS, table: this.table, entries: LITERALS.entries.slice() };
  readonly distances: Alphabet = { ...DISTANCES, table: this.table, entries: DISTANCES.entries.slice() };
  hasFixedTables = false;

  constructor() {
    this.literals.entries[Deflate64.LastLengthSymbol] = entryOf(
      Deflate64.LastLengthBase,
      Deflate64.LastLengthExtraBits,
    );
    for (let symbol: number = Deflate.MaxDistanceSymbols; symbol < Deflate64.DistanceSymbols; symbol++) {
      this.distances.entries[symbol] = entryOf(distanceBase(symbol), distanceExtraBits(symbol));
    }
  }
}

let spareBuffers: Buffers | undefined;

/**
 * Decodes Deflate64, zip's method 9. A match can be longer than the window, so it cannot share the DEFLATE decoder's
 * loop, only its tables. Like that one, it pauses for input by undoing the step that ran out.
 */
export class Deflate64Decoder extends PlainDecoder {
  private readonly buffers = spareBuffers ?? new Buffers();
  private readonly reader = new BitReader(this.buffers.bytes, this.buffers.words);
  private state = State.BlockHeader;
  private isLastBlock = false;
  private storedLeft = 0;
  private hasReleasedBuffers = false;

  // Positions in the memory: historyStart <= delivered <= written.
  private historyStart: number = Memory.OutputStart;
  private delivered: number = Memory.OutputStart;
  private written: number = Memory.OutputStart;

  constructor() {
    super();
    spareBuffers = undefined;
  }

  decode(input: Cursor, output: Cursor): Status {
    for (let needsInput = false; ;) {
      const count = Math.min(this.written - this.delivered, output.end - output.position);
      copyBytes(this.buffers.bytes, this.delivered, output.bytes, output.position, count);
      this.delivered += count;
      output.position += count;
      if (this.delivered < this.written) return Status.NeedsOutput;
      if (this.state === State.Over) break;
      if (needsInput && input.position === input.end) return Status.NeedsInput;
      if (this.written >= Memory.OutputEnd) this.slide();
      // It goes one byte past what fits, so that an output of just the right length sees the end.
      needsInput = this.decodePiece(input, Math.min(this.written + output.end - output.position + 1, Memory.OutputEnd));
    }
    if (!this.hasReleasedBuffers) spareBuffers = this.buffers;
    this.hasReleasedBuffers = true;
    return this.fault ? Status.Damaged : Status.Finished;
  }

  private slide(): void {
    this.historyStart = Memory.OutputStart - Deflate64.WindowSize;
    this.buffers.bytes.copyWithin(this.historyStart, this.written - Deflate64.WindowSize, this.written);
    this.delivered = this.written = Memory.OutputStart;
  }

  /** Takes one piece of input, and decodes until output reaches `limit`. Returns whether the piece ran out first. */
  private decodePiece(input: Cursor, limit: number): boolean {
    const reader = this.reader;
    const inputStart = input.position;
    // Input is seldom longer than its output.
    reader.load(input, limit - this.written + 16);
    let hasInput = true;
    while (hasInput && this.state !== State.Over && this.written < limit) {
      if (this.state === State.Symbols) hasInput = this.readSymbols(limit);
      else hasInput = this.state === State.Stored ? this.copyStored(limit) : this.readBlockHeader();
    }
    if (hasInput) reader.unload(input, inputStart);
    reader.compact();
    return !hasInput;
  }

  /** Ends a step that began at `start`. If it has read past the input, it is undone, and the result is false. */
  private enter(start: number, state: State, fault = ''): boolean {
    if (this.reader.position > this.reader.end) {
      this.reader.position = start;
      return false;
    }
    this.state = fault ? State.Over : state;
    this.fault = fault;
    return true;
  }

  private get stateAfterBlock(): State {
    return this.isLastBlock ? State.Over : State.BlockHeader;
  }

  private readBlockHeader(): boolean {
    const { reader, buffers } = this;
    const start = reader.position;
    this.isLastBlock = reader.take(1) === 1;
    const type = reader.take(2);
    if (type === BlockType.Stored) {
      reader.take(-reader.position & 7);
      this.storedLeft = reader.take(16);
      const isComplement = (reader.take(16) ^ this.storedLeft) === 0xffff;
      return this.enter(start, State.Stored, isComplement ? '' : 'invalid stored block lengths');
    }
    if (type === BlockType.Fixed) {
      if (!buffers.hasFixedTables) buildFixedTables(buffers.literals, buffers.distances);
      buffers.hasFixedTables = true;
      return this.enter(start, State.Symbols);
    }
    if (type !== BlockType.Dynamic) return this.enter(start, State.Over, 'invalid block type');
    buffers.hasFixedTables = false;
    const fault = readDynamicHeader(reader, buffers.literals, buffers.distances, Deflate64.DistanceSymbols);
    return this.enter(start, State.Symbols, fault);
  }

  private copyStored(limit: number): boolean {
    const reader = this.reader;
    const from = reader.position >> 3;
    const count = Math.min(this.storedLeft, (reader.end >> 3) - from, limit - this.written);
    this.buffers.bytes.copyWithin(this.written, from, from + count);
    reader.position += 8 * count;
    this.written += count;
    this.storedLeft -= count;
    if (this.storedLeft === 0) this.state = this.stateAfterBlock;
    return this.storedLeft === 0 || count > 0;
  }

  /** Decodes literals and matches until output reaches `limit`, or the block or the input ends. */
  private readSymbols(limit: number): boolean {
    const { reader, historyStart } = this;
    const { bytes, words, table } = this.buffers;
    const end = reader.end;
    let position = reader.position;
    let written = this.written;
    let start = position;
    let state = State.Symbols;
    let fault = '';

    // Each `bitsAt` gives at least 25 of the stream: enough for a code, or for its extra bits.
    while (written < limit) {
      start = position;
      let entry = lookUp(table, Table.LiteralStart, Table.LiteralRootBits, bitsAt(words, position));
      position += entry & Entry.BitCountMask;
      if (position > end) break;
      if (entry & Entry.Literal) {
        bytes[written++] = entry >> Entry.ValueShift;
        continue;
      }
      if (entry & (Entry.EndOfBlock | Entry.Invalid)) {
        state = this.stateAfterBlock;
        if (entry & Entry.Invalid) fault = 'invalid literal/length code';
        break;
      }
      const matchEnd = written + valueOf(entry, words, position);

      entry = lookUp(table, Table.DistanceStart, Table.DistanceRootBits, bitsAt(words, position));
      position += entry & Entry.BitCountMask;
      if (position > end) break;
      let from = written - valueOf(entry, words, position);
      if (entry & Entry.Invalid || from < historyStart) {
        fault = entry & Entry.Invalid ? 'invalid distance code' : 'invalid distance too far back';
        break;
      }
      if (written - from < 4) {
        while (written < matchEnd) bytes[written++] = bytes[from++];
        continue;
      }
      for (; written < matchEnd; written += 8, from += 8) {
        words.setInt32(written, words.getInt32(from, true), true);
        words.setInt32(written + 4, words.getInt32(from + 4, true), true);
      }
      written = matchEnd;
    }
    reader.position = position;
    this.written = written;
    return this.enter(start, state, fault);
  }
}

function bitsAt(words: DataView, position: number): number {
  return words.getInt32(position >> 3, true) >> (position & 7);
}

/** The entry of the symbol that `bits` start with. */
function lookUp(table: Int32Array, start: number, rootBits: number, bits: number): number {
  const entry = table[start + (bits & ~(-1 << rootBits))];
  if (!(entry & Entry.Link)) return entry;
  return table[(entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> rootBits)];
}

/** The length or distance of a symbol whose extra bits end at `end`. */
function valueOf(entry: number, words: DataView, end: number): number {
  const extraBits = (entry - (entry >> Entry.CodeLengthShift)) & Entry.BitCountMask;
  return (entry >> Entry.ValueShift) + (bitsAt(words, end - extraBits) & ~(-1 << extraBits));
}
