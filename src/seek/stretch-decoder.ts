import { crc32Combine } from '../checksum/crc32-combine.js';
import { GzipDecoder } from '../gzip/gzip-decoder.js';
import { Step } from '../inflate/format-decoder.js';
import type { Cursor } from '../io/bytes.js';

/**
 * A gzip decoder that also gives the CRC of each stretch. It works that out from the members' CRCs, which are summed
 * anyway, so no byte is summed twice.
 */
export class StretchDecoder extends GzipDecoder {
  /** The CRC of the stretch, up to where the member's CRC and size were the two below. */
  private stretchCrc = 0;
  private crcBefore = this.crc;
  private sizeBefore = this.size;

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const step = super.advance(input, output, isLastInput);
    if (step === Step.MemberEnd) this.catchUp();
    else if (step === Step.MemberStart) this.crcBefore = this.sizeBefore = 0;
    return step;
  }

  /** Returns the CRC of the output since the last call, and so starts the next stretch. */
  endStretch(): number {
    this.catchUp();
    const crc = this.stretchCrc;
    this.stretchCrc = 0;
    return crc;
  }

  private catchUp(): void {
    // The CRC is linear, so this takes the member's earlier bytes out as it puts the stretch's in.
    this.stretchCrc = crc32Combine(this.stretchCrc ^ this.crcBefore, this.crc, this.size - this.sizeBefore);
    this.crcBefore = this.crc;
    this.sizeBefore = this.size;
  }
}
