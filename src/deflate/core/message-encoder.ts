import { Deflate } from '../../format/deflate.js';
import { NO_BYTES } from '../../io/bytes.js';
import { extendBlock, timesLog } from './block-splitter.js';
import { FIXED_LENGTHS } from './block-writer.js';
import { Encoder } from './encoder.js';
import { Level, usesChains } from './levels.js';
import { History, MessageHistory } from './message-history.js';
import { Flush, release } from './segment-encoder.js';
import { BLOCK_COUNTS, Size, Slot, WINDOW } from './workspace.js';

/** Up to this much history is linked again in the workspace, which spares a short stream the memory of its own. */
const MAX_RELINKED = 1024;

const enum Tiny {
  /** Up to this many symbols, a block's codes are built only if they may pay for their header, */
  Symbols = 256,
  /** which seldom takes fewer bits than these, and `HeaderBitsPerSymbol` for each symbol in use. */
  HeaderBits = 110,
  HeaderBitsPerSymbol = 3,
}

/** By their entropy, how many bits one alphabet's symbols in a tiny open block save over the fixed code, less a header. */
function savingOverFixed(first: number, end: number): number {
  let bits = 0;
  let total = 0;
  for (let symbol = first; symbol < end; symbol++) {
    const count = BLOCK_COUNTS[symbol];
    if (count === 0) continue;
    total += count;
    bits += count * FIXED_LENGTHS[symbol] + timesLog(count) - Tiny.HeaderBitsPerSymbol;
  }
  return bits - timesLog(total);
}

/**
 * An `Encoder` for streams that may flush. A message is a short segment that ends in a flush. To link 32 KiB of history
 * again would cost many times what it does, so messages are parsed in a history that the stream keeps for itself.
 */
export class MessageEncoder extends Encoder {
  private history: MessageHistory | undefined;
  /** How many of the window's last bytes `history` lacks. At first those of the dictionary. */
  private lacking = this.end;
  /** Whether the segment being compressed is a message. That depends on this stream alone. */
  private isMessage = false;

  override encode(bytes: Uint8Array, flush: Flush): Uint8Array {
    this.isMessage =
      bytes.length <= History.MaxMessage &&
      flush !== Flush.None &&
      flush !== Flush.Finish &&
      this.end - this.start > MAX_RELINKED &&
      this.level !== Level.Stored &&
      usesChains(this.strategy) &&
      !this.parser;
    const piece = super.encode(bytes, flush);
    // No block is open, and the history is safe. The window may not hold it.
    if (this.isMessage) release(this);
    if (this.isMessage && this.gathered.length > Size.KeptBuffer) this.gathered = NO_BYTES;
    this.isMessage = false;
    return piece;
  }

  override load(bytes: Uint8Array): void {
    super.load(bytes);
    this.lacking = Math.min(this.lacking + bytes.length, this.end - this.start);
  }

  override parse(): void {
    if (!this.isMessage) return super.parse();
    const history = (this.history ??= new MessageHistory());
    if (this.lacking > this.end - this.position)
      history.append(WINDOW.subarray(this.end - this.lacking, this.position));
    history.append(WINDOW.subarray(this.position, this.end));
    this.lacking = 0;
    history.parse(this);
    extendBlock();
  }

  override endBlock(symbolCount: number, end: number, isLast: boolean): void {
    const isFixedEnough =
      this.isMessage &&
      symbolCount <= Tiny.Symbols &&
      savingOverFixed(0, Slot.Distances) + savingOverFixed(Slot.Distances, Slot.Size) < Tiny.HeaderBits;
    super.endBlock(symbolCount, end, isLast, isFixedEnough || undefined);
  }

  protected override restore(): void {
    super.restore();
    if (!this.history || this.lacking > 0 || this.isMessage) return;
    const bytes = this.history.last(Math.min(this.end - this.start, Deflate.WindowSize));
    WINDOW.set(bytes, this.end - bytes.length);
  }
}
