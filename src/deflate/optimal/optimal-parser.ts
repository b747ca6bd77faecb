// Plans a segment's symbols and blocks. The plan starts as level 9's, and a step changes it only to make it smaller.
import { FIXED_LENGTHS } from '../core/block-writer.js';
import type { SegmentEncoder } from '../core/segment-encoder.js';
import { BLOCK_COUNTS, Slot, SYMBOLS, WINDOW } from '../core/workspace.js';
import { CodeFitter } from './code-fitter.js';
import { MatchTree } from './match-tree.js';
import { PathFinder } from './path-finder.js';
import { entropies, extrapolated, shaken, withShortMatches } from './prices.js';
import { Rehearsal } from './rehearsal.js';
import { type Block, Segment } from './segment.js';
import { Splitter } from './splitter.js';
import { lengthOf } from './symbols.js';

/** Passes come in rounds of this many, by when the counts have settled. Each further round shakes them. */
const ROUND = 15;
/** The blocks are split again before these passes of a round. */
const SPLITS = [1, 3, 7];
/** One pass in this many, at the end of a round, is priced by real code lengths. */
const CODED_SHARE = 5;
/** Matches that only tie with a nearer one save about 0.03%, and make every pass slower. */
const MIN_PASSES_FOR_TIES = 3;
/** A block gets a pass at the fixed codes' prices if they make it no more than this much larger. */
const NEARLY_FIXED = 1.1;

/** It holds about 12 MB of tables, and nothing of a stream from one segment to the next. So all streams share one. */
export class OptimalParser {
  readonly fitter = new CodeFitter();
  private readonly tree = new MatchTree();
  private readonly finder = new PathFinder(this.tree);
  private readonly segment = new Segment();
  private readonly splitter = new Splitter(this.segment);

  /** Does the work of `encoder.parse`. */
  parse(encoder: SegmentEncoder, passes: number): void {
    const { start, position, end, reach } = encoder;
    if (position === end) return;
    let blocks = this.splitter.merge(this.rehearse(encoder));
    this.tree.search(start, position, end, reach, passes >= MIN_PASSES_FOR_TIES);
    for (let done = 0; done < passes; done += ROUND)
      blocks = this.runRound(blocks, done, Math.min(passes - done, ROUND));
    blocks = blocks.map((block) => this.tryPlainForms(block));
    this.write(encoder, passes > 1 ? this.splitter.merge(blocks) : this.splitter.split(blocks));
  }

  /** Has the encoder's own parser lay the first path, and returns the blocks that it would have written. */
  private rehearse(encoder: SegmentEncoder): Block[] {
    const { segment } = this;
    const { path } = segment;
    segment.first = encoder.position;
    segment.historyStart = encoder.start;
    segment.openCounts.set(BLOCK_COUNTS);
    const cuts = [encoder.blockStart, ...new Rehearsal(encoder).cuts()];
    for (let i = encoder.symbolCount, position = segment.first; position < encoder.end; i++) {
      path[position] = SYMBOLS[i];
      position += lengthOf(SYMBOLS[i]);
    }
    return cuts.map((start, i) => segment.measure(start, cuts[i + 1] ?? encoder.end));
  }

  private runRound(blocks: Block[], done: number, passes: number): Block[] {
    const firstCoded = passes - Math.floor(passes / CODED_SHARE);
    // For each block, the counts of the last pass, even if it did no better, and those that price the next.
    let last = blocks.map(({ counts }) => counts);
    let next = last.map((counts) => (done === 0 ? withShortMatches(counts) : shaken(counts, done)));
    for (let pass = 0; pass < passes; pass++) {
      const split = SPLITS.includes(pass) ? this.splitter.split(blocks) : blocks;
      if (split !== blocks) {
        last = split.map(({ counts }) => counts);
        next = [...last];
      }
      blocks = split.map((block, i) => {
        const found = this.tryPrices(block, pass < firstCoded ? entropies(next[i]) : this.codeLengthsOf(block));
        next[i] = extrapolated(found.counts, last[i]);
        last[i] = found.counts;
        return found.size < block.size ? found : block;
      });
    }
    return blocks;
  }

  private codeLengthsOf({ counts }: Block): Float64Array {
    const lengths = new Uint8Array(Slot.Size);
    this.fitter.fit(counts, lengths);
    return entropies(counts).map((price, slot) => lengths[slot] || price);
  }

  /** The block with the cheapest path at these prices. If that makes it smaller, the segment takes the path. */
  private tryPrices({ start, end, size }: Block, prices: ArrayLike<number>): Block {
    const { finder, segment } = this;
    const from = Math.max(start, segment.first);
    finder.find(from, end, prices);
    const found = segment.measure(start, end, segment.count(start, end, finder.choices));
    if (found.size < size) finder.copyTo(segment.path, from, end);
    return found;
  }

  /** Tries the two forms to which passes do not lead: the fixed codes, and literals alone. */
  private tryPlainForms(block: Block): Block {
    const { segment } = this;
    const { start, end } = block;
    const fixed = block.fixedSize < NEARLY_FIXED * block.size ? this.tryPrices(block, FIXED_LENGTHS) : block;
    if (fixed.size < block.size) block = fixed;
    const literals = segment.measure(start, end, segment.countBytes(start, end));
    if (literals.size >= block.size) return block;
    const from = Math.max(start, segment.first);
    segment.path.set(WINDOW.subarray(from, end), from);
    return literals;
  }

  /** Writes every block but the last, which it leaves open. */
  private write(encoder: SegmentEncoder, blocks: Block[]): void {
    const { path } = this.segment;
    for (const { end, counts } of blocks) {
      let { position, symbolCount } = encoder;
      while (position < end) position += lengthOf((SYMBOLS[symbolCount++] = path[position]));
      encoder.position = end;
      encoder.symbolCount = symbolCount;
      BLOCK_COUNTS.set(counts);
      if (end < encoder.end) encoder.endBlock(symbolCount, end, false);
    }
  }
}
