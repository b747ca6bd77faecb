import { TRAILER_LENGTH } from '../../gzip/header.js';
import type { Checkpoint } from '../../inflate/core/checkpoint-decoder.js';
import type { FormatCheckpoint } from '../../inflate/resumable-decoder.js';
import { type Cursor, viewOf } from '../../io/bytes.js';
import type { Call } from '../call.js';
import type { Job } from '../job.js';
import { decodePiece } from './decode-piece.js';
import type { InputQueue } from './input-queue.js';
import { CHECKSUMS, type DecodedPiece, type Framing, lengthOf, type Position } from './piece.js';
import type { Plan } from './plan.js';
import { type Resolved, resolveMarkers, windowAfter } from './resolve-markers.js';
import { borrowMemory, copyShared, returnMemory } from './shared-memory.js';

/** The calling thread could not take the output of more. */
const MAX_THREADS = 16;

/** A piece that has been given to a worker. */
interface Order {
  /** The offsets of its own input, without the overlap. */
  readonly start: number;
  readonly end: number;
  /** It is given up, and never lent again, if a worker dies that may still write to it. */
  memory: Uint8Array | undefined;
  /** Whether a worker may be using that. */
  isRunning: boolean;
  isDropped: boolean;
  piece?: DecodedPiece | undefined;
}

/** A position in the whole input, with the output before it. */
interface Front extends Position {
  readonly window: Uint8Array;
}

/** A piece that is known to start where the one before it ends. */
interface Joined {
  readonly order: Order;
  readonly piece: DecodedPiece;
  readonly end: Front;
  resolved?: Resolved;
}

/** What is left of the output of the piece that is being delivered. */
interface Delivery {
  readonly order: Order;
  readonly parts: Uint8Array[];
}

export interface JoinerSettings {
  readonly call: Call;
  readonly framing: Framing;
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
 * The front needs only the end of each piece, so it runs ahead while markers are resolved. The checkpoint follows with
 * the checksum. It raises no error about the data: where it cannot go on, it {@link isOver}.
 */
export class Joiner {
  /** The place after all that has been, or is being, delivered. The ordinary decoder can go on from it. */
  checkpoint: FormatCheckpoint;
  /** Of the members that have begun in its pieces. */
  framingSize = 0;

  readonly #settings: JoinerSettings;
  #front: Front;
  /** How much more output may be joined. */
  #allowed: number;
  /** The piece that starts at the front, while a worker has it. */
  #sure: Order | undefined;
  #guesses: Order[] = [];
  #joined: Joined[] = [];
  #delivery: Delivery | undefined;
  #running = 0;
  #isStuck = false;
  #failure: { error: unknown } | undefined;

  constructor(settings: JoinerSettings, from: FormatCheckpoint, allowed: number) {
    this.#settings = settings;
    this.checkpoint = from;
    this.#front = { bit: 8 * from.offset + from.bitOffset, block: from.block, window: from.window };
    this.#allowed = allowed;
  }

  /** Whether it has delivered all that it ever will. */
  get isOver(): boolean {
    return this.#isStuck && this.#joined.length === 0 && !this.#delivery;
  }

  /** Whether {@link deliver} has something to do, or it is over. */
  get isReady(): boolean {
    return Boolean(this.#failure ?? this.#delivery ?? this.#joined[0]?.resolved ?? this.isOver);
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
    return this.#joined.length + this.#guesses.length + (this.#sure ? 1 : 0);
  }

  /** Joins what fits, and gives the workers what it can. The front comes first, since all else waits for it. */
  schedule(): void {
    while (!this.#isStuck && !this.#sure && this.#moveFront());
    while (!this.#isStuck && this.#orderGuess());
  }

  /** Writes what is ready, as far as it fits. */
  deliver(output: Cursor): void {
    if (this.#failure) throw this.#failure.error;
    const target = viewOf(output.bytes);
    while ((this.#delivery ??= this.#takeJoined())) {
      const { order, parts } = this.#delivery;
      for (; parts.length > 0; parts.shift()) {
        const count = Math.min(parts[0].length, output.end - output.position);
        copyShared(parts[0].subarray(0, count), target, output.position);
        output.position += count;
        if (count < parts[0].length) return void (parts[0] = parts[0].subarray(count));
      }
      this.#delivery = undefined;
      drop(order);
    }
  }

  /** Gives up all that has not been delivered. */
  close(): void {
    this.#stop();
    for (const { order } of this.#joined.splice(0)) drop(order);
    if (this.#delivery) drop(this.#delivery.order);
    this.#delivery = undefined;
  }

  #stop(): void {
    this.#isStuck = true;
    for (const guess of this.#guesses.splice(0)) drop(guess);
    if (this.#sure) drop(this.#sure);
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
      drop(guess);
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
    if (!this.#hasInput(end) || (this.#joined.length > 0 && this.#pieceCount >= this.#maxPieces)) return false;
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
    const memory = plan.tuning.sharesMemory ? borrowMemory() : undefined;
    if (memory) copyShared(bytes, memory, 0);
    const input = memory?.subarray(0, bytes.length) ?? bytes.slice();
    const capacity = Math.min(plan.tuning.capacity, this.#allowed + 1);
    const order: Order = { start, end, memory, isRunning: false, isDropped: false };
    this.#run(order, decodePiece, { ...framing, input, from, stop: stop - 8 * start, capacity, memory }, (piece) => {
      order.piece = piece;
      if (!from || !piece) return;
      this.#sure = undefined;
      if (piece.end.bit > piece.start) return this.#join(order, piece);
      drop(order);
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
      drop(order);
      return this.#stop();
    }
    plan.noteRatio((piece.end.bit - piece.start) / 8, lengthOf(piece));
    this.#front = { bit: 8 * order.start + piece.end.bit, block: piece.end.block, window: windowAfter(piece, window) };
    plan.addSure(Math.ceil(this.#front.bit / 8));
    const joined: Joined = { order, piece, end: this.#front };
    this.#joined.push(joined);
    const { format } = framing;
    if (symbols.length === 0) joined.resolved = { bytes: symbols, checksum: CHECKSUMS[format].ofNothing };
    else
      this.#run(order, resolveMarkers, { format, symbols, window, memory: order.memory }, (r) => (joined.resolved = r));
  }

  #run<In, Out>(order: Order, job: Job<In, Out>, input: In, onAnswer: (answer: Out) => void): void {
    const { call, onChange } = this.#settings;
    order.isRunning = true;
    this.#running++;
    call
      .run(job, input, () => ({ ...input, memory: (order.memory = undefined) }))
      .then((answer) => {
        order.isRunning = false;
        this.#running--;
        if (order.isDropped) return returnMemory(order.memory);
        onAnswer(answer);
        this.schedule();
      })
      .catch((error) => (this.#failure ??= { error }))
      .finally(onChange);
  }

  /** Moves the checkpoint past the next piece, and returns its output, if it is resolved and its trailer is right. */
  #takeJoined(): Delivery | undefined {
    const { order, piece, end, resolved } = this.#joined[0] ?? {};
    if (!resolved) return undefined;
    const { first, later } = piece;
    const { combine } = CHECKSUMS[this.#settings.framing.format];
    const { length } = resolved.bytes;
    const checksum = combine(combine(this.checkpoint.checksum, resolved.checksum, length), first.checksum, first.size);
    const size = this.checkpoint.size + length + first.size;
    if (later && (later.trailer.checksum !== checksum || later.trailer.size !== size >>> 0)) {
      this.close();
      return undefined;
    }
    const { bit, block, window } = end;
    const offset = Math.floor(bit / 8);
    this.checkpoint = { offset, bitOffset: bit % 8, block, window, ...(later?.last ?? { checksum, size }) };
    this.framingSize += later?.framingSize ?? 0;
    this.#settings.input.keepFrom = offset;
    this.#joined.shift();
    return { order, parts: [resolved.bytes, piece.bytes] };
  }
}

function drop(order: Order): void {
  order.isDropped = true;
  if (!order.isRunning) returnMemory(order.memory);
}
