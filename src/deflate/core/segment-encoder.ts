import { Deflate } from '../../format/deflate.js';
import { align, pendingBits, pendingCount, startOutput, viewOutput } from './bit-writer.js';
import { extendBlock, shouldEndBlock } from './block-splitter.js';
import { type buildCodes, writeBlock, writeStored } from './block-writer.js';
import { adaptEffort } from './effort.js';
import { dropLinks, linkPositions } from './hash-chains.js';
import { DEPTHS, Level, Strategy, usesChains } from './levels.js';
import { takeLinkCount } from './match-finder.js';
import { parseGreedily, parseLazily, parseRuns, type Progress } from './parser.js';
import { BLOCK_COUNTS, NEW_COUNTS, Size, SYMBOLS, WINDOW } from './workspace.js';

/** How the output for a segment ends. Each does all that those before it do. */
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

const enum Stride {
  /** This many bytes are linked and parsed at a time, */
  Bytes = 2048,
  /** until there are this many new symbols. Then the block may end before them. */
  Symbols = 2000,
  /** The lazy parser can move on once for each length that a match can have, and then looks a whole match ahead. */
  LookAhead = 2 * Deflate.MaxMatch,
  /** After the greedy parser the history must be linked again, which a segment of this length or less does not repay. */
  MinGreedy = 16384,
  /** With over this many bytes for each symbol, as in flat images, a deeper search costs little and finds much. */
  Repetitive = 16,
}

/** What `optimal()` puts in place of a level's own parser and codes. */
export interface Parser {
  readonly passes: number;
  /**
   * Turns `WINDOW[position, end)` into symbols, with no match before `start` or further than `reach`, and writes every
   * block but the last, which it leaves in `SYMBOLS` and `BLOCK_COUNTS`.
   */
  parse(encoder: SegmentEncoder): void;
  buildCodes: typeof buildCodes;
}

/** How one stream's DEFLATE data is made. */
export interface DeflateSettings {
  level: number;
  strategy: Strategy;
  /** From 9 to 15, which is the default. */
  windowBits?: number;
  parser?: Parser;
}

/** The stream whose history and open block are in the workspace. */
let owner: SegmentEncoder | undefined;

/**
 * Compresses to raw DEFLATE a segment at a time, in the shared workspace. It takes only plain `Uint8Array`s, so that no
 * caller's code can run meanwhile. It must have the workspace to itself until it ends: `Encoder` lifts that limit.
 */
export class SegmentEncoder implements Progress {
  // These three may be changed while no block is open.
  level: number;
  strategy: Strategy;
  parser: Parser | undefined;
  readonly reach: number;
  start = 0;
  position = 0;
  end = 0;
  symbolCount = 0;
  depth = 0;
  wantsLongest = false;
  /** Where the open block's bytes start in the window. Negative once they have slid out. */
  blockStart = 0;
  /** The bits of an output byte that is not full yet. */
  private bits = 0;
  private bitCount = 0;

  constructor({ level, strategy, windowBits = 15, parser }: DeflateSettings) {
    this.level = level;
    this.strategy = strategy;
    this.parser = parser;
    // 9 also stands for 8. zlib reaches only 250 bytes with either, and readers with a window of 256 rely on that.
    this.reach = windowBits > 9 ? 1 << windowBits : 256;
  }

  /** Compresses a segment or less. The result is a view of the workspace: copy it at once. */
  encode(bytes: Uint8Array, flush: Flush): Uint8Array {
    const isLast = flush === Flush.Finish;
    this.load(bytes);
    startOutput(this.bits, this.bitCount);
    if (this.level === Level.Stored) {
      if (bytes.length > 0 || isLast) writeStored(this.position, this.end, isLast);
      this.blockStart = this.position = this.end;
    } else {
      if (this.parser) this.parser.parse(this);
      else this.parse();
      const mayStayOpen = flush === Flush.None ? Size.CarriedSymbols : 0;
      if (isLast || this.symbolCount > mayStayOpen) this.endBlock(this.symbolCount, this.end, isLast);
    }
    if (isLast) {
      align();
      owner = undefined;
    } else if (flush >= Flush.Sync) writeStored(0, 0, false);
    this.bits = pendingBits;
    this.bitCount = pendingCount;
    return viewOutput();
  }

  /** Turns the rest of the window into symbols, and writes every block but the last. */
  parse(): void {
    const { position: first, end, strategy } = this;
    const isGreedy =
      this.level <= Level.LastGreedy &&
      (strategy === Strategy.Default || strategy === Strategy.Fixed) &&
      end - first > Stride.MinGreedy;
    // Each segment starts with the level's own effort.
    let depth = (this.depth = DEPTHS[this.level]);
    this.wantsLongest = false;
    takeLinkCount();
    while (this.position < end) {
      const { position, symbolCount } = this;
      do {
        const repetitiveLength = Stride.MinGreedy + Stride.Repetitive * (this.symbolCount - symbolCount);
        if (isGreedy && this.position - position > repetitiveLength) depth = this.depth = DEPTHS[Level.LastGreedy];
        const stop = Math.min(this.position + Stride.Bytes, end);
        if (!usesChains(strategy)) parseRuns(this, stop);
        else if (isGreedy) parseGreedily(this, stop, linkPositions(this.start, first));
        else parseLazily(this, stop, linkPositions(this.start, Math.min(stop + Stride.LookAhead, end - 3)));
      } while (this.position < end && this.symbolCount - symbolCount < Stride.Symbols);
      if (this.position < end) adaptEffort(this, depth, this.symbolCount - symbolCount);
      if (symbolCount > 0 && shouldEndBlock()) this.endBlock(symbolCount, position, false);
      extendBlock();
    }
    if (isGreedy) dropLinks();
  }

  /** Writes the first `symbolCount` symbols, whose bytes end at `end`. The others start the next block. */
  endBlock(symbolCount: number, end: number, isLast: boolean, mustBeFixed = this.strategy === Strategy.Fixed): void {
    // Whether bytes before the history are still there depends on other streams, so they never count.
    const start = this.blockStart < this.start ? -1 : this.blockStart;
    writeBlock(symbolCount, start, end, isLast, mustBeFixed, this.parser?.buildCodes);
    SYMBOLS.copyWithin(0, symbolCount, this.symbolCount);
    this.symbolCount -= symbolCount;
    this.blockStart = end;
  }

  /** Takes the workspace, and appends `bytes` to the window. */
  load(bytes: Uint8Array): void {
    if (owner !== this) {
      // Any call may overflow the stack. That must harm no other stream, so a workspace in between has no owner.
      owner?.save?.();
      owner = undefined;
      dropLinks();
      // The last owner may itself have been cut short.
      NEW_COUNTS.fill(0);
      BLOCK_COUNTS.fill(0);
      this.restore?.();
      // eslint-disable-next-line @typescript-eslint/no-this-alias
      owner = this;
    }
    this.start = Math.max(this.start, this.end - Deflate.WindowSize);
    if (this.end + bytes.length > Size.Window) this.slide();
    WINDOW.set(bytes, this.end);
    this.end += bytes.length;
  }

  /** Moves the history to the front of the window. */
  private slide(): void {
    const count = this.start;
    WINDOW.copyWithin(0, count, this.end);
    dropLinks(count);
    this.start = 0;
    this.position = this.end -= count;
    this.blockStart = Math.max(this.blockStart - count, -1);
  }

  /** Another stream is about to take the workspace. This changes nothing in it, so it is safe to cut short. */
  protected save?(): void;
  /** This one has taken it, perhaps not for the first time. */
  protected restore?(): void;
}

/** Lets later matches reach into `bytes`, which are not written. No block may be open. */
export function addHistory(encoder: SegmentEncoder, bytes: Uint8Array): void {
  encoder.load(bytes.subarray(-Deflate.WindowSize));
  encoder.blockStart = encoder.position = encoder.end;
}

/** Says that a stream will not go on, so that nothing is saved for it. */
export function release(encoder: SegmentEncoder): void {
  if (owner === encoder) owner = undefined;
}
