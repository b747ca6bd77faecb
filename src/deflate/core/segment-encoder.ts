import { Deflate } from '../../format/deflate.js';
import { type ByteArray, copyBytes } from '../../io/bytes.js';
import { BitWriter } from './bit-writer.js';
import { extendBlock, shouldEndBlock } from './block-splitter.js';
import { writeBlock, writeStored } from './block-writer.js';
import { dropLinks, linkPositions } from './hash-chains.js';
import { Level, Strategy } from './levels.js';
import { parseGreedily, parseLazily, type Progress } from './parser.js';
import { BLOCK_COUNTS, NEW_COUNTS, OUTPUT, Size, SYMBOLS, WINDOW } from './workspace.js';

/** How the output for a segment ends. The numbers are zlib's, and each does all that those before it do. */
export const enum Flush {
  /** The last block may stay open. */
  None,
  /** The block ends, not on a byte boundary. */
  Block,
  /** An empty stored block follows, so all input so far can be decoded. */
  Sync,
  /** And no later match reaches back past it. */
  Full,
  /** The stream ends. */
  Finish,
}

const enum Step {
  /** Matches are sought in this many bytes at a time, */
  Bytes = 2048,
  /** until there are this many new symbols. Then the block may end before them. */
  Symbols = 2048,
  /** The lazy parser can move on once for each length that a match can have, and then looks a whole match ahead. */
  LookAhead = 2 * Deflate.MaxMatch,
  /** After the greedy parser the history must be linked again, which a segment of this length or less does not repay. */
  MinGreedy = 16384,
}

/** The stream whose history and open block are in the workspace. */
let owner: SegmentEncoder | undefined;

/**
 * Compresses raw DEFLATE a segment at a time, in the shared workspace. It runs no other code meanwhile. When another
 * stream needs the workspace, this one takes a copy of its history and its open block.
 */
export class SegmentEncoder implements Progress {
  start = 0;
  position = 0;
  end = 0;
  symbolCount = 0;
  /** Where the open block's bytes start in the window. Negative once they have slid out. */
  private blockStart = 0;
  private readonly writer = new BitWriter();
  private saved: [history: Uint8Array, symbols: Int32Array, counts: Int32Array] | undefined;

  /** Both may be changed while no block is open. */
  constructor(
    public level: number,
    public strategy: Strategy,
  ) {}

  /** Adds `bytes[start, end)` to the history without writing them. No block may be open. */
  addHistory(bytes: ByteArray, start: number, end: number): void {
    this.load(bytes, Math.max(start, end - Deflate.WindowSize), end);
    this.blockStart = this.position = this.end;
  }

  /** Compresses `bytes[start, end)`, a segment at most. The result is a view of the workspace: copy it at once. */
  encode(bytes: ByteArray, start: number, end: number, flush: Flush): Uint8Array {
    const { writer } = this;
    const isLast = flush === Flush.Finish;
    writer.length = 0;
    this.load(bytes, start, end);
    if (this.level === Level.Stored) {
      if (start < end || isLast) writeStored(writer, this.position, this.end, isLast);
      this.blockStart = this.position = this.end;
    } else {
      this.findBlocks();
      const mayStayOpen = flush === Flush.None ? Size.CarriedSymbols : 0;
      if (isLast || this.symbolCount > mayStayOpen) this.endBlock(this.symbolCount, this.end, isLast);
    }
    if (isLast) {
      writer.align();
      this.release();
    } else if (flush >= Flush.Sync) {
      writeStored(writer, 0, 0, false);
      if (flush === Flush.Full) this.start = this.end;
    }
    return OUTPUT.subarray(0, writer.length);
  }

  /** Says that the stream will not go on, so that nothing is saved for it. */
  release(): void {
    if (owner === this) owner = undefined;
  }

  /** Turns the rest of the window into symbols, and writes every block but the last. */
  private findBlocks(): void {
    const { position: first, end } = this;
    const isGreedy = this.level === Level.Fastest && this.strategy === Strategy.Default && end - first > Step.MinGreedy;
    while (this.position < end) {
      const { position, symbolCount } = this;
      do {
        const stop = Math.min(this.position + Step.Bytes, end);
        const origin = linkPositions(
          Math.max(this.start, this.position - Deflate.WindowSize),
          isGreedy ? first : Math.min(stop + Step.LookAhead, end - 3),
        );
        (isGreedy ? parseGreedily : parseLazily)(this, stop, origin);
      } while (this.position < end && this.symbolCount - symbolCount < Step.Symbols);
      if (symbolCount > 0 && shouldEndBlock()) this.endBlock(symbolCount, position, false);
      extendBlock();
    }
    if (isGreedy) dropLinks();
  }

  /** Writes the first `symbolCount` symbols, whose bytes end at `end`. The others start the next block. */
  private endBlock(symbolCount: number, end: number, isLast: boolean): void {
    // Whether bytes before the history are still there depends on other streams, so they never count.
    writeBlock(this.writer, symbolCount, this.blockStart < this.start ? -1 : this.blockStart, end, isLast);
    SYMBOLS.copyWithin(0, symbolCount, this.symbolCount);
    this.symbolCount -= symbolCount;
    this.blockStart = end;
  }

  /** Takes the workspace, and appends `bytes[start, end)` to the window. */
  private load(bytes: ByteArray, start: number, end: number): void {
    if (owner !== this) {
      owner?.save();
      this.restore();
    }
    this.start = Math.max(this.start, this.end - Deflate.WindowSize);
    if (this.end + end - start > Size.Window) this.slide();
    copyBytes(bytes, start, WINDOW, this.end, end - start);
    this.end += end - start;
  }

  /** Moves the history to the front of the window. */
  private slide(): void {
    const count = Math.max(this.start, this.end - Deflate.WindowSize);
    WINDOW.copyWithin(0, count, this.end);
    dropLinks(count);
    this.start = 0;
    this.position = this.end -= count;
    this.blockStart = Math.max(this.blockStart - count, -1);
  }

  private save(): void {
    this.slide();
    this.saved = [WINDOW.slice(0, this.end), SYMBOLS.slice(0, this.symbolCount), BLOCK_COUNTS.slice()];
  }

  private restore(): void {
    dropLinks();
    // A call that a stack overflow cut short may have left counts behind.
    NEW_COUNTS.fill(0);
    BLOCK_COUNTS.fill(0);
    if (this.saved) {
      WINDOW.set(this.saved[0]);
      SYMBOLS.set(this.saved[1]);
      BLOCK_COUNTS.set(this.saved[2]);
    }
    this.saved = undefined;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    owner = this;
  }
}
