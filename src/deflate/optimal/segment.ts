import { Deflate } from '../../format/deflate.js';
import { buildCodes, FIXED_LENGTHS, storedSize } from '../core/block-writer.js';
import { Size, Slot, WINDOW } from '../core/workspace.js';
import { codeSize, dynamicSize } from './code-fitter.js';
import { distanceSymbolOf, extraBitsOf, lengthOf, slotOf } from './symbols.js';

/** A block that is planned for `WINDOW[start, end)`. */
export interface Block {
  readonly start: number;
  readonly end: number;
  readonly counts: Int32Array;
  /** In bits, in the shortest of the three forms. */
  readonly size: number;
  readonly fixedSize: number;
}

/** The best path through a segment so far, and what blocks of it take. */
export class Segment {
  /** For each position on the path, the symbol that starts there. */
  readonly path = new Int32Array(Size.Window);
  /** Where the segment starts. A block that starts before it goes on from the one that the last segment left open. */
  first = 0;
  readonly openCounts = new Int32Array(Slot.Size);
  /** Where the history starts. A block from before it can't be stored. */
  historyStart = 0;
  private readonly lengths = new Uint8Array(Slot.Size);

  /** The counts of a path's symbols between two of its positions. */
  count(start: number, end: number, path = this.path): Int32Array {
    const counts = start < this.first ? this.openCounts.slice() : new Int32Array(Slot.Size);
    for (let position = Math.max(start, this.first); position < end; position += lengthOf(path[position])) {
      const symbol = path[position];
      counts[slotOf(symbol)]++;
      if (symbol >= Deflate.EndOfBlock) counts[Slot.Distances + distanceSymbolOf(symbol)]++;
    }
    return counts;
  }

  /** The counts if every byte were a literal. */
  countBytes(start: number, end: number): Int32Array {
    const from = Math.max(start, this.first);
    const counts = this.count(start, from);
    for (let position = from; position < end; position++) counts[WINDOW[position]]++;
    return counts;
  }

  /** Measures a block as `writeBlock` does, with Huffman's codes. It takes `counts` over. */
  measure(start: number, end: number, counts = this.count(start, end)): Block {
    counts[Deflate.EndOfBlock] = 1;
    buildCodes(counts, this.lengths);
    let extraBits = 0;
    for (let slot = Deflate.FirstLengthSymbol; slot < Slot.Size; slot++) extraBits += counts[slot] * extraBitsOf(slot);
    const fixedSize = extraBits + codeSize(counts, FIXED_LENGTHS);
    // After another stored block, the padding is exactly this.
    const stored = start < this.historyStart ? Infinity : storedSize(end - start, 0);
    const size = 3 + Math.min(stored, fixedSize, extraBits + dynamicSize(counts, this.lengths));
    return { start, end, counts, size, fixedSize };
  }
}
