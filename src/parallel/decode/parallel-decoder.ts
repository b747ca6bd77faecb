import { detectFormat } from '../../codec/sniff.js';
import type { Format } from '../../format/names.js';
import { GzipDecoder } from '../../gzip/gzip-decoder.js';
import { Layout } from '../../inflate/core/workspace.js';
import { type FormatDecoder, Step } from '../../inflate/format-decoder.js';
import { type DecodeOptions, limitOf, trailingDataOf } from '../../inflate/options.js';
import { concatenate, Cursor, NO_BYTES } from '../../io/bytes.js';
import { checkChoice, type Given } from '../../io/options.js';
import type { Call } from '../call.js';
import { Condition } from '../condition.js';
import { InputQueue } from './input-queue.js';
import { Joiner } from './joiner.js';
import { GuessedRawJudge, type Judge, newJudge } from './judge.js';
import type { OutputQueue } from './output-queue.js';
import { Plan } from './plan.js';

/** The most input that the judge gets at a time. */
const JUDGE_STEP = 65536;
const FORMATS = ['gzip', 'deflate', 'deflate-raw'] as const;

/**
 * A {@link FormatDecoder} that has workers do the bulk. The ordinary decoder, here called the judge, runs on the calling
 * thread. It reads the start, hands a checkpoint to a {@link Joiner}, and takes over again wherever that stops. So it
 * alone finds the end of the data, and every fault.
 *
 * `advance` never waits. After a `Step.Paused` with no output, await {@link ready}. It reports only those members that
 * the judge reads, which include the first one's start.
 */
export class ParallelDecoder implements FormatDecoder {
  readonly plan: Plan;
  /** Notified when a worker has answered. */
  readonly change = new Condition();
  /** Set it before the input grows large. Without it, the judge does everything. */
  call: Call | undefined;

  /** Made at once, so that bad options are refused, and the dictionary is copied, before any data comes. */
  readonly #candidates: Partial<Record<Format, Judge>>;
  readonly #options: Given<DecodeOptions>;
  readonly #limit: number;
  readonly #input = new InputQueue();
  #format: Format | 'auto';
  #judge: Judge | undefined;
  #joiner: Joiner | undefined;
  /** The offset of the judge's next byte, and that before which it keeps the work. */
  #position = 0;
  #judgesUntil = 0;
  #outputSize = 0;
  #earlierFramingSize = 0;
  #stopsAtTrailingData = false;
  /** Whether it has asked for input since it last got some. */
  #hasAsked = false;

  /** It leaves the limit on the output to its caller to enforce, but has no worker go far past it. */
  constructor(format: Format | 'auto', options: Given<DecodeOptions>, plan = new Plan(), limit = limitOf(options)) {
    this.#format = checkChoice('format', format, [...FORMATS, 'auto']);
    if (format !== 'auto') this.#candidates = { [format]: (this.#judge = newJudge(format, options)) };
    else {
      const raw = new GuessedRawJudge(options);
      this.#candidates = { 'deflate-raw': raw, deflate: newJudge('deflate', options), gzip: newJudge('gzip', options) };
    }
    this.#options = { trailingData: trailingDataOf(options, 'gzip'), concatenated: options.concatenated ?? true };
    this.#limit = limit;
    this.plan = plan;
  }

  /** The judge, if the data is gzip. Its `header` is one that it has read itself. */
  get gzip(): GzipDecoder | undefined {
    return this.#judge instanceof GzipDecoder ? this.#judge : undefined;
  }

  get bytesConsumed(): number {
    return this.#judge?.bytesConsumed ?? 0;
  }

  get isInMember(): boolean | undefined {
    return this.#judge?.isInMember;
  }

  /** Its caller cannot tell how far decoding came from what it has taken, since it takes input ahead. */
  get faultOffset(): number {
    const isComplete = this.bytesConsumed > 0 && !this.isInMember;
    return this.#judge?.faultOffset ?? (isComplete ? this.bytesConsumed : this.#position);
  }

  /** Whether `advance` has something to give, though it has asked for input and got none. */
  get hasOutput(): boolean {
    return this.#joiner?.isReady ?? false;
  }

  /** As a `GzipDecoder`'s. */
  get framingSize(): number {
    return this.#earlierFramingSize + (this.gzip?.framingSize ?? 0);
  }

  /** As a `GzipDecoder`'s. */
  stopAtTrailingData(): void {
    this.#stopsAtTrailingData = true;
    this.gzip?.stopAtTrailingData();
  }

  lookahead(): Uint8Array {
    return concatenate([this.#judge?.lookahead?.() ?? NO_BYTES, this.#input.view(this.#position)]);
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const [inputStart, outputStart] = [input.position, output.position];
    this.#input.take(input, this.#joiner?.wantedEnd ?? this.#position + JUDGE_STEP, isLastInput);
    if (input.position > inputStart) this.#hasAsked = false;
    try {
      const step = this.#joiner ? this.#advanceJoiner(this.#joiner, output) : this.#advanceJudge(output);
      return step === Step.NeedsInput && input.position < input.end ? Step.Paused : step;
    } finally {
      this.#outputSize += output.position - outputStart;
    }
  }

  /** Waits until a worker has answered, unless there is something to do without that, and then for a turn. */
  async ready(): Promise<void> {
    const joiner = this.#joiner;
    if (joiner && !joiner.isReady && !this.#wantsInput(joiner)) await this.change.wait();
    await this.call?.pause();
  }

  /** Gives back the memory of pieces that were never delivered. */
  close(): void {
    this.#joiner?.close();
  }

  #advanceJudge(output: Cursor): Step {
    const queue = this.#input;
    if (this.#format === 'auto') {
      if (queue.end < 2 && !queue.isComplete) return Step.NeedsInput;
      this.#format = detectFormat(queue.view(0, 2));
      this.#judge = this.#candidates[this.#format];
    }
    const judge = this.#judge as Judge;
    // It can tell where it is once it has run dry.
    const handsOver = this.#isWorthWorkers() && judge.isInBody;
    const input = new Cursor(queue.view(this.#position, this.#position + (handsOver ? 0 : JUDGE_STEP)));
    const isAll = !handsOver && this.#position + input.end === queue.end;
    const outputStart = output.position;
    let step: Step;
    try {
      step = judge.advance(input, output, isAll && queue.isComplete);
    } finally {
      this.#position += input.position;
      queue.keepFrom = this.#position - Layout.MaxKeptInput;
    }
    if (step !== Step.NeedsInput || isAll) return step;
    if (handsOver && judge.isInBody) this.#startJoiner(judge, this.#format, output.position - outputStart);
    return Step.Paused;
  }

  #isWorthWorkers(): boolean {
    const { ownInput, ownOutput } = this.plan.tuning;
    const isLarge = this.#input.end >= ownInput || this.#outputSize >= ownOutput;
    return isLarge && this.#position >= this.#judgesUntil && Boolean(this.call?.threads);
  }

  #startJoiner(judge: Judge, format: Format, justWritten: number): void {
    const { trailingData, concatenated } = this.#options;
    // Where only the framing could tell the rules apart, a worker stops, and the judge goes on.
    const rule = trailingData === 'gzip' && !this.#stopsAtTrailingData ? 'gzip' : 'strict';
    const framing = { format, betweenMembers: format === 'gzip' && concatenated ? rule : undefined } as const;
    const onChange = (): void => this.change.notify();
    const settings = { call: this.call as Call, framing, input: this.#input, plan: this.plan, onChange };
    this.#joiner = new Joiner(settings, judge.checkpoint(), this.#limit - this.#outputSize - justWritten);
    this.#joiner.schedule();
  }

  #advanceJoiner(joiner: Joiner, output: Cursor): Step {
    joiner.schedule();
    // Input comes first, so that the workers have more to do while the output is read.
    if (this.#wantsInput(joiner) && !(this.#hasAsked && joiner.isReady)) {
      this.#hasAsked = true;
      return Step.NeedsInput;
    }
    joiner.deliver(output);
    joiner.schedule();
    if (joiner.isOver) this.#resumeJudge(joiner.output);
    return Step.Paused;
  }

  #wantsInput(joiner: Joiner): boolean {
    return !this.#input.isComplete && this.#input.end < joiner.wantedEnd;
  }

  #resumeJudge({ checkpoint, framingSize }: OutputQueue): void {
    this.#earlierFramingSize = this.framingSize + framingSize;
    this.#judge = newJudge(this.#format as Format, this.#options, checkpoint);
    if (this.#stopsAtTrailingData) this.stopAtTrailingData();
    this.#joiner = undefined;
    this.#position = checkpoint.offset;
    // Far enough to meet whatever stopped the worker.
    this.#judgesUntil = checkpoint.offset + this.plan.tuning.maxPiece + 2 * this.plan.tuning.overlap;
  }
}
