import { TRAILER_LENGTH } from '../../gzip/header.js';
import type { Checkpoint } from '../../inflate/core/checkpoint-decoder.js';
import type { FormatCheckpoint } from '../../inflate/resumable-decoder.js';
import type { Cursor } from '../../io/bytes.js';
import type { Call } from '../call.js';
import type { Job } from '../job.js';
import { decodePiece } from './decode-piece.js';
import type { InputQueue } from './input-queue.js';
import { Order } from './order.js';
import { type Front, type Joined, OutputQueue } from './output-queue.js';
import { CHECKSUMS, type DecodedPiece, type InputKind, lengthOf } from './piece.js';
import type { Plan } from './plan.js';
import { resolveMarkers, windowAfter } from './resolve-markers.js';

/** The calling thread could not take the output of more. */
const MAX_THREADS = 16;

export interface JoinerSettings {
  readonly call: Call;
  readonly framing: InputKind;
  readonly input: InputQueue;
  readonly plan: Plan;
  /** Called when a worker has answered. */
  readonly onChange: () => void;
}

/**
 * Has workers decode from a checkpoint on, and joins their pieces. It passes each piece twice:
 *
 *     ... delivered | joined, in order | decoded in order | guess | gap | guess ...
 *                checkpoint          front
 *
 * The front needs only the end of each piece, so it runs ahead while markers are resolved. The {@link OutputQueue} follows
 * with the checkpoint. It raises no error about the data: where it cannot go on, it {@link isOver}.
 */
export class Joiner {
  readonly output: OutputQueue;

  readonly #settings: JoinerSettings;
  #front: Front;
  /** How much more output may be joined. */
  #allowed: number;
  /** The piece that starts at the front, while a worker has it. */
  #sure: Order | undefined;
  #guesses: Order[] = [];
  #running = 0;
  #isStuck = false;
  #failure: { error: unknown } | undefined;

  constructor(settings: JoinerSettings, from: FormatCheckpoint, allowed: number) {
    this.#settings = settings;
    this.output = new OutputQueue(settings.framing.format, from);
    this.#front = { bit: 8 * from.offset + from.bitOffset, block: from.block, window: from.window };
    this.#allowed = allowed;
  }

  /** Whether it has delivered all that it ever will. */
  get isOver(): boolean {
    return this.#isStuck && this.output.isEmpty;
  }

  /** Whether {@link deliver} has something to do, or it is over. */
  get isReady(): boolean {
    return Boolean(this.#failure) || this.output.isReady || this.isOver;
  }

  /** The offset up to which it wants input. */
  get wantedEnd(): number {
    const { plan } = this.#settings;
    if (this.#isStuck) return 0;
    return Math.floor(this.#front.bit / 8) + this.#maxPieces * plan.pieceLength() + plan.tuning.overlap;
  }

  get #threads(): number {
    return Math.min(this.#settings.call.threads, MAX_THREADS);
  }

  get #maxPieces(): number {
    return 4 * this.#threads + 2;
  }

  get #pieceCount(): number {
    return this.output.waiting.length + this.#guesses.length + (this.#sure ? 1 : 0);
  }

  /** Joins what fits, and gives the workers what it can. The front comes first, since all else waits for it. */
  schedule(): void {
    while (!this.#isStuck && !this.#sure && this.#moveFront());
    while (!this.#isStuck && this.#orderGuess());
  }

  /** Writes what is ready, as far as it fits. */
  deliver(output: Cursor): void {
    if (this.#failure) throw this.#failure.error;
    if (!this.output.deliver(output)) this.close();
    this.#settings.input.keepFrom = this.output.checkpoint.offset;
  }

  /** Gives up all that has not been delivered. */
  close(): void {
    this.#stop();
    this.output.clear();
  }

  #stop(): void {
    this.#isStuck = true;
    for (const guess of this.#guesses.splice(0)) guess.drop();
    this.#sure?.drop();
    this.#sure = undefined;
  }

  /** Deals with the next guess if the front has come to it, or else orders the piece up to it. Tells whether to go on. */
  #moveFront(): boolean {
    const { plan } = this.#settings;
    const { bit, block, window } = this.#front;
    const guess: Order | undefined = this.#guesses[0];
    if (!guess) return this.#orderSure(Infinity);
    const { piece } = guess;
    const start = 8 * guess.start + (piece?.start ?? 0);
    if (bit < start) return this.#orderSure(start);
    if (guess.isRunning) return false;

    this.#guesses.shift();
    if (piece && bit === start && !block && piece.reach <= window.length && piece.end.bit > piece.start) {
      const covered = (piece.end.bit - piece.start) / 8;
      plan.noteUsed(covered > (guess.end - guess.start) / 4 || lengthOf(piece) >= plan.tuning.capacity);
      this.#join(guess, piece);
    } else {
      plan.noteRejected();
      guess.drop();
    }
    return true;
  }

  /** Orders the piece from the front towards the bit `goal`, if it has the input and the memory. */
  #orderSure(goal: number): false {
    const { input, plan } = this.#settings;
    const { bit, block, window } = this.#front;
    const start = Math.floor(bit / 8);
    if (this.#threads === 0 || (input.isComplete && input.end - start <= TRAILER_LENGTH)) {
      this.#stop();
      return false;
    }
    const length = this.#pieceLength(start);
    // A little more than a piece is better than another message.
    const stop = goal <= 8 * (start + Math.min(2 * length, plan.tuning.maxPiece)) ? goal : 8 * (start + length);
    const end = Math.ceil(stop / 8);
    if (!this.#hasInput(end) || (this.output.waiting.length > 0 && this.#pieceCount >= this.#maxPieces)) return false;
    plan.addSure(end);
    this.#sure = this.#order(start, stop, { bitOffset: bit % 8, block, window });
    return false;
  }

  #orderGuess(): boolean {
    const { input, plan } = this.#settings;
    if (this.#running >= 2 * this.#threads || this.#pieceCount >= this.#maxPieces - 1) return false;
    const length = this.#pieceLength(plan.planned);
    const start = plan.nextGuess(this.#threads, length);
    const end = start + length;
    if (8 * start <= this.#front.bit || start + length / 2 > input.end) return false;
    if (end > this.wantedEnd || !this.#hasInput(end)) return false;
    plan.addGuess(start, end);
    this.#guesses.push(this.#order(start, 8 * end));
    return true;
  }

  #pieceLength(start: number): number {
    const { input, plan } = this.#settings;
    return input.isComplete ? plan.pieceLength(input.end - start, this.#threads) : plan.pieceLength();
  }

  #hasInput(end: number): boolean {
    const { input, plan } = this.#settings;
    return input.isComplete || input.end >= end + plan.tuning.overlap;
  }

  #order(start: number, stop: number, from?: Checkpoint): Order {
    const { framing, plan } = this.#settings;
    const end = Math.ceil(stop / 8);
    const bytes = this.#settings.input.view(start, end + plan.tuning.overlap);
    const order = new Order(start, end, bytes, plan.tuning.sharesMemory);
    const capacity = Math.min(plan.tuning.capacity, this.#allowed + 1);
    const request = { ...framing, input: order.input, from, stop: stop - 8 * start, capacity };
    this.#run(order, decodePiece, request, (piece) => {
      order.piece = piece;
      if (!from || !piece) return;
      this.#sure = undefined;
      if (piece.end.bit > piece.start) return this.#join(order, piece);
      order.drop();
      this.#stop();
    });
    return order;
  }

  /** Moves the front past a piece that starts there. */
  #join(order: Order, piece: DecodedPiece): void {
    const { framing, plan } = this.#settings;
    const { symbols } = piece;
    const { window } = this.#front;
    this.#allowed -= lengthOf(piece);
    if (this.#allowed < 0) {
      order.drop();
      return this.#stop();
    }
    plan.noteRatio((piece.end.bit - piece.start) / 8, lengthOf(piece));
    this.#front = { bit: 8 * order.start + piece.end.bit, block: piece.end.block, window: windowAfter(piece, window) };
    plan.addSure(Math.ceil(this.#front.bit / 8));
    const joined: Joined = { order, piece, end: this.#front };
    this.output.waiting.push(joined);
    const { format } = framing;
    if (symbols.length === 0) joined.resolved = { bytes: symbols, checksum: CHECKSUMS[format].ofNothing };
    else this.#run(order, resolveMarkers, { format, symbols, window }, (resolved) => (joined.resolved = resolved));
  }

  #run<In, Out>(order: Order, job: Job<In, Out>, input: In, onAnswer: (answer: Out) => void): void {
    const { call, onChange } = this.#settings;
    this.#running++;
    order
      .run(call, job, input, onAnswer)
      .then(() => {
        this.#running--;
        this.schedule();
      })
      .catch((error) => (this.#failure ??= { error }))
      .finally(onChange);
  }
}
