// Decides where a segment's blocks end. Entropy proposes each cut, and the exact sizes decide.
import { Deflate } from '../../format/deflate.js';
import { Header, timesLog } from '../core/block-splitter.js';
import { Size, Slot } from '../core/workspace.js';
import type { Block, Segment } from './segment.js';
import { distanceSymbolOf, lengthOf, slotOf, totalOf } from './symbols.js';

const enum Split {
  /** A block of fewer bits would not repay a second header. */
  MinSize = 1000,
  /** This many cuts in a line may lose, since an odd stretch pays only once it has one at each end. */
  MaxLosses = 2,
  /** These two bound the time. */
  MaxDepth = 8,
  MaxBlocks = 64,
}

function sizeOf(blocks: Block[]): number {
  return blocks.reduce((size, block) => size + block.size, 0);
}

export class Splitter {
  /** What `timesLog` gains from each count to the next. From 0 to 1 a symbol costs its place in the header instead. */
  private readonly steps = new Float64Array(Size.CarriedSymbols + Size.Segment + 2).map((_, count) =>
    count > 0 ? timesLog(count + 1) - timesLog(count) : -Header.BitsPerSymbol,
  );

  constructor(private readonly segment: Segment) {}

  /** Better blocks for the same path, or else the same. */
  split(old: Block[]): Block[] {
    const blocks = this.merge(this.divide(old));
    // Each cut was made for a longer stretch than it now divides.
    for (let i = 1; i < blocks.length; i++) {
      const pair = blocks.slice(i - 1, i + 1);
      const halves = this.halve(this.join(pair[0], pair[1]));
      if (halves.length > 0 && sizeOf(halves) < sizeOf(pair)) blocks.splice(i - 1, 2, ...halves);
    }
    const merged = this.merge(blocks);
    return sizeOf(merged) < sizeOf(old) ? merged : old;
  }

  /** Joins neighbours while that costs nothing, the greatest saving first. */
  merge(old: Block[]): Block[] {
    const blocks = [...old];
    const joined = blocks.slice(1).map((block, i) => this.join(blocks[i], block));
    for (;;) {
      const savings = joined.map(({ size }, i) => blocks[i].size + blocks[i + 1].size - size);
      const at = savings.indexOf(Math.max(0, ...savings));
      if (at < 0) return blocks;
      blocks.splice(at, 2, ...joined.splice(at, 1));
      if (at > 0) joined[at - 1] = this.join(blocks[at - 1], blocks[at]);
      if (at < joined.length) joined[at] = this.join(blocks[at], blocks[at + 1]);
    }
  }

  /** Halves blocks again and again. */
  private divide(blocks: Block[]): Block[] {
    let parts = blocks.map((block) => ({ block, losses: 0, isDone: false }));
    for (let depth = 0; depth < Split.MaxDepth && parts.length < Split.MaxBlocks; depth++) {
      parts = parts.flatMap((part): typeof parts => {
        const halves = part.isDone || part.block.size < Split.MinSize ? [] : this.halve(part.block);
        const losses = part.losses + (sizeOf(halves) < part.block.size ? 0 : 1);
        if (halves.length === 0 || losses > Split.MaxLosses) return [{ ...part, isDone: true }];
        return halves.map((block) => ({ block, losses, isDone: false }));
      });
    }
    return parts.map(({ block }) => block);
  }

  private join(head: Block, rest: Block): Block {
    const counts = head.counts.slice();
    for (let slot = 0; slot < Slot.Size; slot++) counts[slot] += rest.counts[slot];
    return this.segment.measure(head.start, rest.end, counts);
  }

  /** The two sides of the best cut, or none if the block has only one symbol. */
  private halve(block: Block): Block[] {
    const cut = this.bestCut(block);
    if (cut === block.start) return [];
    const head = this.segment.measure(block.start, cut);
    const counts = block.counts.slice();
    for (let slot = 0; slot < Slot.Size; slot++) counts[slot] -= head.counts[slot];
    return [head, this.segment.measure(cut, block.end, counts)];
  }

  /**
   * The position at which the two sides have the least entropy, or `start` if there is none. An alphabet's entropy is
   * `timesLog` of its total less that of each count, so to move a symbol to the head changes only a few terms.
   */
  private bestCut({ start, end, counts }: Block): number {
    const { steps, segment } = this;
    const { path } = segment;
    const from = Math.max(start, segment.first);
    const head = segment.count(start, from);
    const rest = counts.map((count, slot) => count - head[slot]);
    let headSymbols = totalOf(head, 0, Slot.Distances);
    let restSymbols = totalOf(rest, 0, Slot.Distances);
    let headMatches = totalOf(head, Slot.Distances, Slot.Size);
    let restMatches = totalOf(rest, Slot.Distances, Slot.Size);
    let cut = start;
    let saving = 0;
    let bestSaving = -Infinity;
    for (let position = from; position < end; position += lengthOf(path[position])) {
      if (saving > bestSaving && position > start) {
        bestSaving = saving;
        cut = position;
      }
      const symbol = path[position];
      const slot = slotOf(symbol);
      saving += steps[head[slot]++] - steps[--rest[slot]] - steps[headSymbols++] + steps[--restSymbols];
      if (symbol < Deflate.EndOfBlock) continue;
      const distance = Slot.Distances + distanceSymbolOf(symbol);
      saving += steps[head[distance]++] - steps[--rest[distance]] - steps[headMatches++] + steps[--restMatches];
    }
    return cut;
  }
}
