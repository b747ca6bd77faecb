import { Deflate } from '../../format/deflate.js';
import { Status } from './decoder.js';
import { DeflateDecoder, State } from './deflate-decoder.js';
import { BYTES } from './workspace.js';

/** All that a decoder needs, besides the input, to start at a block in the middle of a stream. */
export interface Checkpoint {
  /** Where the block starts in its first byte, 0 to 7: so many low bits of that byte belong to the block before. */
  readonly bitOffset: number;
  /** The last 32 KiB of output, or all of it if there is less. */
  readonly window: Uint8Array;
}

/** A {@link DeflateDecoder} that can stop between two blocks, and start there. Programs that don't seek leave it out. */
export class CheckpointDecoder extends DeflateDecoder {
  /** While this is set, `decode` returns `BlockEnd` after each block but the last. It may change between calls. */
  stopsAtBlockEnd = false;
  private isAtBlockEnd = false;

  /**
   * Call it when `decode` has just returned `BlockEnd`. The input's position is then past every byte that has been read
   * from, so unless `bitOffset` is 0 the next block starts in the byte before it.
   */
  checkpoint(): Checkpoint {
    this.window.activate();
    const { historyStart, written } = this.window;
    const start = Math.max(historyStart, written - Deflate.WindowSize);
    return { bitOffset: this.reader.position & 7, window: BYTES.slice(start, written) };
  }

  /** Call it on a new decoder. The input must then start with the byte that holds the block's first bit. */
  resume({ bitOffset, window }: Checkpoint): void {
    this.setDictionary(window, 0, window.length);
    this.reader.position += bitOffset;
  }

  protected override step(limit: number): Status {
    if (this.isAtBlockEnd) {
      this.isAtBlockEnd = false;
      return Status.BlockEnd;
    }
    const status = super.step(limit);
    this.isAtBlockEnd = this.stopsAtBlockEnd && status === Status.Working && this.state === State.BlockHeader;
    return status;
  }
}
