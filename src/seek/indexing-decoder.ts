import { deflateRaw } from '../codec/compress.js';
import type { GzipHeader } from '../gzip/header.js';
import { Step } from '../inflate/format-decoder.js';
import type { Cursor } from '../io/bytes.js';
import { GzipIndex } from './gzip-index.js';
import { StretchDecoder } from './stretch-decoder.js';
import { MAX_STRETCH_LENGTH, newStretch, Start, type Stretch } from './stretch.js';

export const DEFAULT_SPACING = 1024 * 1024;
/** A member no longer than this, as all of BGZF's are, gets no point inside: one at the next header needs no window. */
const SHORT_MEMBER_LENGTH = 65536;
/** Even at the fastest level, the windows are most of what an index costs beyond decoding. */
const WINDOW_OPTIONS = { level: 1 };

/** A gzip decoder that makes the file's index as it goes. */
export class IndexingDecoder extends StretchDecoder {
  /** How much it has decoded. */
  position = 0;
  private readonly spacing: number;
  private readonly stretches = [newStretch(Start.Member, 0, 0)];
  private offset = 0;
  /** From this position on, the first member or block gets a point. */
  private nextPoint: number;

  constructor(spacing: number) {
    super({});
    this.spacing = this.nextPoint = spacing;
  }

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const { position: inputStart } = input;
    const { position: outputStart, end: outputEnd } = output;
    const untilDue = Math.max(this.nextPoint - this.position, Math.min(this.spacing, SHORT_MEMBER_LENGTH) - this.size);
    const untilFull = this.lastStretch.position + MAX_STRETCH_LENGTH - this.position;
    this.stopsAtBlockEnd = untilDue <= 0;
    // A shortened output pauses the decoder where a point becomes due, or the stretch is full.
    output.end = Math.min(outputEnd, outputStart + untilFull, untilDue > 0 ? outputStart + untilDue : Infinity);
    let step;
    try {
      step = super.advance(input, output, isLastInput);
    } finally {
      output.end = outputEnd;
    }
    this.offset += input.position - inputStart;
    this.position += output.position - outputStart;

    if (step === Step.MemberStart) this.startMember();
    else if (step === Step.BlockEnd) this.addBlockPoint();
    if (this.position === this.lastStretch.position + MAX_STRETCH_LENGTH) {
      this.addStretch(newStretch(Start.Continued, this.position, this.offset));
    }
    return step;
  }

  /** Call it once the whole file has been decoded without an error. */
  finish(compressedSize: number): GzipIndex {
    const { stretches, position: size, bytesConsumed: membersEnd } = this;
    if (size > 0 && this.lastStretch.position === size) stretches.pop();
    else this.lastStretch.crc = this.endStretch();
    return new GzipIndex({ stretches, size, membersEnd, compressedSize });
  }

  private get lastStretch(): Stretch {
    return this.stretches[this.stretches.length - 1];
  }

  private startMember(): void {
    if (this.position >= this.nextPoint) {
      this.addStretch(newStretch(Start.Member, this.position, (this.header as GzipHeader).offset));
    }
  }

  private addBlockPoint(): void {
    const { offset, bitOffset, window, checksum, size } = this.checkpoint();
    this.addStretch({
      ...newStretch(Start.Block, this.position, offset),
      bitOffset,
      window: deflateRaw(window, WINDOW_OPTIONS),
      memberCrc: checksum,
      memberSize: size >>> 0,
    });
  }

  private addStretch(stretch: Stretch): void {
    // A point takes the place of a continued stretch that has only just begun.
    if (this.lastStretch.position === stretch.position) this.stretches.pop();
    else this.lastStretch.crc = this.endStretch();
    this.stretches.push(stretch);
    if (stretch.start !== Start.Continued) this.nextPoint = stretch.position + this.spacing;
  }
}
