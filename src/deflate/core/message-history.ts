// One stream's own history, with its own hash chains, and the parser that searches them.
//
// The search follows that of the workspace. They are apart because the arrays there are constants: passed as arguments,
// they cost `gzip` a tenth of its speed.
import { Deflate } from '../../format/deflate.js';
import { Chain } from './hash-chains.js';
import { DEPTHS } from './levels.js';
import { Match, worth } from './match-finder.js';
import { Parse, type Progress, tally, tallyMatch, tooShortFor } from './parser.js';
import { SYMBOLS } from './workspace.js';

export const enum History {
  MaxMessage = 8192,
  /** Position 0 stands for none. All fit in 16 bits. */
  First = 1,
  Size = First + Deflate.WindowSize + 2 * MaxMessage,
  HashBits = 14,
}

/** It takes 176 KiB, and no other stream disturbs it. */
export class MessageHistory {
  private readonly bytes = new Uint8Array(History.Size + 4);
  private readonly words = new DataView(this.bytes.buffer);
  /** For each hash, the last position that had it. */
  private readonly heads = new Uint16Array(1 << History.HashBits);
  /** For each position, the distance to the last one before it with the same hash. */
  private readonly links = new Uint16Array(History.Size);
  private end: number = History.First;

  /** A view of the last `length` bytes. */
  last(length: number): Uint8Array {
    return this.bytes.subarray(this.end - length, this.end);
  }

  /** Adds at most 32 KiB, and links each position that now has four bytes. */
  append(bytes: Uint8Array): void {
    if (this.end + bytes.length > History.Size)
      this.slide(Math.min(Deflate.WindowSize, History.Size - History.First - bytes.length));
    const { words, heads, links } = this;
    let position = Math.max(this.end - 3, History.First);
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
    for (const stop = this.end - 3; position < stop; position++) {
      const hash = Math.imul(words.getInt32(position, true), Chain.HashMultiplier) >>> (32 - History.HashBits);
      links[position] = position - heads[hash];
      heads[hash] = position;
    }
  }

  /** Moves the last `length` bytes to the front. */
  private slide(length: number): void {
    const { heads, end } = this;
    const count = end - length - History.First;
    this.bytes.copyWithin(History.First, end - length, end);
    this.links.copyWithin(History.First, end - length, end);
    for (let hash = 0; hash < heads.length; hash++) {
      const position = heads[hash] - count;
      heads[hash] = position & ~(position >> 31);
    }
    this.end -= count;
  }

  /** Does what `parseLazily` does, to the end of the input. The last bytes here must be those of the window. */
  parse(progress: Progress): void {
    const { bytes, end } = this;
    const symbols = SYMBOLS;
    const { level, strategy, reach } = progress;
    const start = progress.start + end - progress.end;
    const depth = DEPTHS[level];
    const tooShort = tooShortFor(strategy);
    let count = progress.symbolCount;
    for (let position = progress.position + end - progress.end; position < end;) {
      const maxDistance = Math.min(position - start, reach);
      let match = this.findMatch(position, maxDistance, tooShort, depth);
      if (!match) {
        symbols[count++] = tally(bytes[position++]);
        continue;
      }
      while ((match & Match.LengthMask) < 2 * depth) {
        const next = this.findMatch(position + 1, maxDistance, match & Match.LengthMask, depth >> 1);
        if (!next || worth(next) - worth(match) <= Parse.LazyMargin) break;
        symbols[count++] = tally(bytes[position++]);
        match = next;
      }
      symbols[count++] = tallyMatch(match & Match.LengthMask, match >> Match.DistanceShift);
      position += match & Match.LengthMask;
    }
    progress.position = progress.end;
    progress.symbolCount = count;
  }

  /** The search of match-finder.ts, for links that are distances. */
  private findMatch(position: number, maxDistance: number, length: number, tries: number): number {
    const { words, links } = this;
    const maxLength = Math.min(this.end - position, Deflate.MaxMatch);
    let headDistance = 0;
    let tailDistance = 0;
    let best = 0;
    for (; tries > 0 && length < maxLength; tries--) {
      const tail = position + length - 3;
      headDistance += links[position - headDistance];
      tailDistance += links[tail - tailDistance];
      if (headDistance > maxDistance || tailDistance > maxDistance) break;
      let distance = headDistance;
      if (words.getInt32(tail - distance, true) !== words.getInt32(tail, true)) {
        distance = tailDistance;
        if (words.getInt32(position - distance, true) !== words.getInt32(position, true)) continue;
      }
      const found = commonLengthIn(words, position - distance, position, maxLength);
      if (found <= length) continue;
      const match = (distance << Match.DistanceShift) | found;
      if (!best || worth(match) > worth(best)) best = match;
      length = found;
      tailDistance = 0;
    }
    return best;
  }
}

/** `commonLength`, in a stream's own bytes. */
function commonLengthIn(words: DataView, first: number, second: number, maxLength: number): number {
  let length = 0;
  while (length < maxLength && words.getInt32(first + length, true) === words.getInt32(second + length, true))
    length += 4;
  while (length < maxLength && words.getUint8(first + length) === words.getUint8(second + length)) length++;
  return Math.min(length, maxLength);
}
