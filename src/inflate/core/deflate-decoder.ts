import { BlockType, Deflate } from '../../format/deflate.js';
import { type ByteArray, copyBytes, type Cursor } from '../../io/bytes.js';
import { DISTANCES, LITERALS } from './alphabets.js';
import { BitReader } from './bit-reader.js';
import { buildFixedTables, pairLiterals } from './build-table.js';
import { type Decoder, Status } from './decoder.js';
import { readDynamicHeader } from './dynamic-header.js';
import { decodeFast, Fast } from './fast-loop.js';
import { Entry } from './table-layout.js';
import { shareWorkspace, Window } from './window.js';
import { BYTES, Layout, TABLE, WORDS } from './workspace.js';

export const enum State {
  BlockHeader,
  Stored,
  Symbols,
  Over,
}

const enum Pace {
  /** Input is seldom longer than its output, so a call copies in as many bytes as its output can hold, and these. */
  SpareInput = 3,
  /** The most output of one call of the fast loop. V8 optimises a function best if it is entered often. */
  FastStretch = 8192,
  /** The input that makes a last block worth pairing its literals for. */
  MinPairedBits = 8 * 4096,
}

/** The tables of the fixed codes, built when they are first needed. */
let fixedTables: Int32Array | undefined;

/**
 * The DEFLATE decoder (RFC 1951). This class is its careful loop, which goes a step at a time and finds every fault.
 * It hands the long stretches between such steps to {@link decodeFast}.
 *
 * It pauses for input by undoing the step that ran out, and keeping that step's bytes. It pauses at a full output by
 * writing a symbol whole to its window, and delivering only what fits.
 *
 * No other stream may decode between two of its calls. {@link DeflateDecoder} lifts that rule.
 */
export class BareDeflateDecoder {
  fault = '';

  protected state = State.BlockHeader;
  protected readonly reader = new BitReader(BYTES, WORDS);
  protected readonly window = new Window(this.reader);
  protected isLastBlock = false;
  protected storedLeft = 0;

  decode(input: Cursor, output: Cursor): Status {
    const window = this.window;
    while (this.state !== State.Over) {
      window.activate();
      if (window.written >= window.start + Layout.OutputSize) window.slide();
      const limit = Math.min(window.delivered + output.end - output.position, window.start + Layout.OutputSize);
      const status = window.written > limit ? Status.NeedsOutput : this.decodePiece(input, limit);

      const count = Math.min(window.written, limit) - window.delivered;
      copyBytes(BYTES, window.delivered, output.bytes, output.position, count);
      window.delivered += count;
      output.position += count;
      if (status === Status.NeedsInput && input.position === input.end) return status;
      if (status === Status.NeedsOutput && output.position === output.end) return status;
      if (status === Status.BlockEnd) return status;
    }
    window.close();
    return this.fault ? Status.Damaged : Status.Finished;
  }

  /** Takes one piece of input, and decodes until that runs out, the stream is over, or output passes `limit`. */
  private decodePiece(input: Cursor, limit: number): Status {
    const { reader, window } = this;
    const inputStart = input.position;
    reader.load(input, limit - window.written + Pace.SpareInput);
    let status = Status.Working;
    while (status === Status.Working && this.state !== State.Over) {
      if (this.state === State.Symbols && window.written + Fast.OutputMargin <= limit) {
        const stretchEnd = window.written + Pace.FastStretch;
        window.written = decodeFast(reader, window.historyStart, window.written, Math.min(stretchEnd, limit));
        // If only the stretch's end stopped it, there is nothing to be careful about.
        if (window.written > stretchEnd - Fast.OutputMargin) continue;
      }
      const start = reader.position;
      status = window.written > limit ? Status.NeedsOutput : this.step(limit);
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
    const { reader, window } = this;
    const header = reader.take(3); // BFINAL, then BTYPE
    this.isLastBlock = (header & 1) === 1;
    if (reader.position > reader.end) return Status.NeedsInput;
    switch (header >> 1) {
      case BlockType.Stored: {
        reader.position += -reader.position & 7; // padding up to the next byte
        this.storedLeft = reader.take(16);
        const complement = reader.take(16);
        if (complement + this.storedLeft !== 0xffff) return this.enter(State.Over, 'invalid stored block lengths');
        // Each flush leaves an empty one, which need not cost another step.
        return this.storedLeft > 0 ? this.enter(State.Stored) : this.endBlock();
      }
      case BlockType.Fixed:
        if (!fixedTables) {
          buildFixedTables(LITERALS, DISTANCES);
          fixedTables = TABLE.slice();
        }
        if (window.savedTables !== fixedTables) TABLE.set(fixedTables);
        window.savedTables = fixedTables;
        return this.enter(State.Symbols);
      case BlockType.Dynamic: {
        window.savedTables = undefined;
        const fault = readDynamicHeader(reader, LITERALS, DISTANCES, Deflate.MaxDistanceSymbols);
        // A stream that is one short block would not repay the pairing, nor would a header that is to be read again.
        const minBitsLeft = this.isLastBlock ? Pace.MinPairedBits : 0;
        if (reader.end - reader.position >= minBitsLeft) pairLiterals(TABLE);
        return this.enter(State.Symbols, fault);
      }
      default:
        return this.enter(State.Over, 'invalid block type');
    }
  }

  private copyStored(limit: number): Status {
    if (this.storedLeft === 0) return this.endBlock();
    const { reader, window } = this;
    const from = reader.position >> 3;
    const count = Math.min(this.storedLeft, (reader.end >> 3) - from, limit - window.written);
    if (count === 0) return reader.position === reader.end ? Status.NeedsInput : Status.NeedsOutput;
    BYTES.copyWithin(window.written, from, from + count);
    reader.position += 8 * count;
    window.written += count;
    this.storedLeft -= count;
    return Status.Working;
  }

  /** Reads a literal, a whole match, or the end of the block. It runs even when the output is just full. */
  private readSymbol(limit: number): Status {
    const { reader, window } = this;
    const entry = reader.readSymbol(LITERALS);
    if (entry & Entry.EndOfBlock) return this.endBlock();
    if (entry & Entry.Invalid) return this.enter(State.Over, 'invalid literal/length code');
    const distanceEntry = entry & Entry.Literal ? 0 : reader.readSymbol(DISTANCES);
    if (distanceEntry & Entry.Invalid) return this.enter(State.Over, 'invalid distance code');
    if (reader.position > reader.end) return Status.NeedsInput;

    const value = entry >> Entry.ValueShift;
    let from = window.written - (distanceEntry >> Entry.ValueShift);
    if (from < window.historyStart) {
      // Like zlib, we call it a fault only once the output can take the match: a dictionary may yet come.
      return window.written === limit ? Status.NeedsOutput : this.enter(State.Over, 'invalid distance too far back');
    }
    if (entry & Entry.Literal) BYTES[window.written++] = value;
    else for (const end = from + value; from < end; from++) BYTES[window.written++] = BYTES[from];
    return Status.Working;
  }
}

/** The decoder for all but `gunzip`, whose bundle is spared the rest: it takes turns with others, and dictionaries. */
export class DeflateDecoder extends BareDeflateDecoder implements Decoder {
  readonly adler = 0;

  constructor() {
    super();
    shareWorkspace();
  }

  setDictionary(dictionary: ByteArray, start: number, end: number): boolean {
    const window = this.window;
    const length = Math.min(end - start, Deflate.WindowSize);
    window.activate();
    if (window.written > window.start) window.slide();
    // Output that is still to be delivered comes after the dictionary.
    BYTES.copyWithin(window.delivered + length, window.delivered, window.written);
    copyBytes(dictionary, end - length, BYTES, window.delivered, length);
    window.delivered += length;
    window.written += length;
    return true;
  }
}
