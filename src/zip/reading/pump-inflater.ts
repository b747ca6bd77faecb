import { Inflater } from '../../inflate/inflater.js';
import type { EntryPump } from './entry-pump.js';

/**
 * The `inf` of a `ZipInputStream` whose entries an {@link EntryPump} decodes. It tells how far that has come, since
 * subclasses ask: to show progress, or to stop at a suspicious ratio.
 */
export class PumpInflater extends Inflater {
  /** That of the present entry, or of the one that has just ended. */
  pump: EntryPump | null = null;

  override getBytesRead(): number {
    return super.getBytesRead() + (this.pump?.decoder.compressedSize ?? 0);
  }

  override getBytesWritten(): number {
    return super.getBytesWritten() + (this.pump?.position ?? 0);
  }

  /** The stream gives both the same input, and takes back from this one what is left at an entry's end. */
  override getRemaining(): number {
    const input = this.pump?.input;
    return Math.min(super.getRemaining(), input ? input.end - input.position : Infinity);
  }

  override needsInput(): boolean {
    return this.getRemaining() === 0;
  }

  override finished(): boolean {
    return this.pump?.hasEnded ?? super.finished();
  }
}
