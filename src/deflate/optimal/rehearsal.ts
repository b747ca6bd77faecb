import { SegmentEncoder } from '../core/segment-encoder.js';
import { BLOCK_COUNTS } from '../core/workspace.js';

/** Parses an encoder's segment as its level does, but writes nothing. The symbols all stay in `SYMBOLS`. */
export class Rehearsal extends SegmentEncoder {
  private readonly ends: number[] = [];

  constructor({ level, strategy, reach, start, position, end, symbolCount }: SegmentEncoder) {
    super({ level, strategy });
    Object.assign(this, { reach, start, position, end, symbolCount });
  }

  /** Returns where it would have ended blocks. */
  cuts(): number[] {
    this.parse();
    return this.ends;
  }

  override endBlock(_symbolCount: number, end: number): void {
    this.ends.push(end);
    BLOCK_COUNTS.fill(0);
  }
}
