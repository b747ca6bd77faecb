import { type FormatDecoder, Step } from '../inflate/format-decoder.js';
import type { Cursor } from '../io/bytes.js';
import { EOFException } from '../io/exceptions.js';

/** Ends early: where the input is cut short if that is allowed, or when no output is `left` to give. */
export class PrefixDecoder {
  /** The input's position, if it has ended early. */
  stoppedAt: number | undefined;

  constructor(
    private readonly whole: FormatDecoder,
    private readonly allowTruncated: boolean,
    private left = Infinity,
  ) {}

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const { position, end } = output;
    output.end = Math.min(end, position + this.left);
    try {
      const step = this.whole.advance(input, output, isLastInput);
      this.left -= output.position - position;
      // A decoder pauses only when more output follows.
      if (step !== Step.Paused || this.left > 0) return step;
    } catch (error) {
      const hasAll = output.position - position >= this.left;
      if (!(error instanceof EOFException && (this.allowTruncated || hasAll))) throw error;
    } finally {
      output.end = end;
    }
    this.stoppedAt = input.position;
    return Step.End;
  }
}
