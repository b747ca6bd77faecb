import { Deflate } from '../../format/deflate.js';
import { Status } from './decoder.js';
import { DeflateDecoder, State } from './deflate-decoder.js';
import { BYTES, TABLE } from './workspace.js';

/** What a decoder knows of the block that it is in. */
export interface OpenBlock {
  readonly isLast: boolean;
  /** The tables of its codes. A stored block has none. */
  readonly tables?: Int32Array;
  /** How many bytes of a stored block are still to come. */
  readonly storedLeft: number;
}

/** All that a decoder needs, besides the input, to start in the middle of a stream. */
export interface Checkpoint {
  /** Where it starts in its first byte, 0 to 7: so many low bits of that byte have been decoded. */
  readonly bitOffset: number;
  /** The last 32 KiB of output, or all of it if there is less. */
  readonly window: Uint8Array;
  /** There is none between two blocks. */
  readonly block?: OpenBlock | undefined;
}

/** A {@link DeflateDecoder} that can tell where it is, and start there. Programs that don't seek leave it out. */
export class CheckpointDecoder extends DeflateDecoder {
  /** While this is set, `decode` returns `BlockEnd` after each block but the last. It may change between calls. */
  stopsAtBlockEnd = false;
  private isAtBlockEnd = false;
  private hasBegun = false;

  /** Whether it has been asked to decode, and has not come to the end. */
  get isUnderWay(): boolean {
    return this.hasBegun && this.state !== State.Over;
  }

  /** How many of the bytes that it has taken a decoder needs again, to start at its {@link checkpoint}. */
  get keptInput(): number {
    return (this.reader.end >> 3) - (this.reader.position >> 3);
  }

  /** Call it when `decode` has just returned `BlockEnd` or `NeedsInput`. */
  checkpoint(): Checkpoint {
    this.window.activate();
    const { historyStart, written } = this.window;
    const start = Math.max(historyStart, written - Deflate.WindowSize);
    const between = { bitOffset: this.reader.position & 7, window: BYTES.slice(start, written) };
    if (this.state === State.BlockHeader) return between;
    const tables = this.state === State.Symbols ? TABLE.slice() : undefined;
    return { ...between, block: { isLast: this.isLastBlock, tables, storedLeft: this.storedLeft } };
  }

  /** Call it on a new decoder. The input must then start with the byte that holds the checkpoint's bit. */
  resume({ bitOffset, window, block }: Checkpoint): void {
    this.setDictionary(window, 0, window.length);
    this.reader.position += bitOffset;
    if (!block) return;
    this.state = block.tables ? State.Symbols : State.Stored;
    this.isLastBlock = block.isLast;
    this.storedLeft = block.storedLeft;
    if (block.tables) TABLE.set(block.tables);
  }

  protected override step(limit: number): Status {
    this.hasBegun = true;
    if (this.isAtBlockEnd) {
      this.isAtBlockEnd = false;
      return Status.BlockEnd;
    }
    const status = super.step(limit);
    this.isAtBlockEnd = this.stopsAtBlockEnd && status === Status.Working && this.state === State.BlockHeader;
    return status;
  }
}
