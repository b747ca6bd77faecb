import { Most } from './piece.js';

/** How a decoding is divided, in bytes. Tests make these tiny. */
export interface Tuning {
  /** The calling thread decodes alone until there is so much input, or so much output. */
  readonly ownInput: number;
  readonly ownOutput: number;
  /** The least and the most input of a piece. */
  readonly minPiece: number;
  readonly maxPiece: number;
  /** The input that a piece gets after its own, to finish its last block. */
  readonly overlap: number;
  /** The most output of a piece. Pieces are cut so as to have about a third of it. */
  readonly capacity: number;
  /** Whether pieces are lent shared memory. */
  readonly sharesMemory: boolean;
}

const TUNING: Tuning = {
  ownInput: 1 << 17,
  ownOutput: 1 << 22,
  minPiece: 1 << 16,
  maxPiece: Most.Input - (1 << 17),
  overlap: 1 << 17,
  capacity: Most.Output,
  sharesMemory: typeof SharedArrayBuffer === 'function',
};

/** Each failed guess makes the pause before the next four times as long, up to 2 to this power of pieces. */
const MAX_DISTRUST = 10;

/** Decides how long pieces are, and which of them are guessed at. It affects only speed. */
export class Plan {
  /** How many guesses have been joined, and how many were of no use. */
  readonly tally = { used: 0, rejected: 0 };
  /** The offset up to which the input has been given out. */
  planned = 0;
  /** Output for each byte of input, of late. */
  #ratio = 6;
  #distrust = 0;
  /** How many guesses lie just before `planned`. */
  #guessesInRow = 0;

  constructor(readonly tuning = TUNING) {}

  /** The length of a piece. Towards the end, when only `left` bytes follow, they shrink so that all threads finish together. */
  pieceLength(left = Infinity, threads = 1): number {
    const { minPiece, maxPiece, capacity } = this.tuning;
    return Math.ceil(Math.max(Math.min(capacity / 3 / this.#ratio, left / threads / 2, maxPiece), minPiece));
  }

  /**
   * Where the next guess would start. A piece whose window is known costs two thirds of one that is guessed at, so one
   * thread's share is left to be decoded in order.
   */
  nextGuess(threads: number, length: number): number {
    const { minPiece, maxPiece, capacity } = this.tuning;
    // Data that expands so much has few blocks, and its time goes in moving the output.
    if (threads < 2 || this.#ratio * minPiece > capacity) return Infinity;
    return this.planned + (this.#guessesInRow >= threads - 1 ? Math.min(Math.ceil(1.5 * length), maxPiece) : 0);
  }

  addGuess(start: number, end: number): void {
    this.#guessesInRow = start > this.planned ? 1 : this.#guessesInRow + 1;
    this.planned = end;
  }

  /** The input up to `end` is decoded in order. */
  addSure(end: number): void {
    if (end <= this.planned) return;
    this.planned = end;
    this.#guessesInRow = 0;
  }

  noteRatio(inputLength: number, outputLength: number): void {
    const weight = Math.min(inputLength / this.pieceLength(), 1) / 2;
    if (inputLength > 0) this.#ratio += weight * (outputLength / inputLength - this.#ratio);
  }

  /** A guess has been joined. If it covered little of its piece, it has still cost more than it gave. */
  noteUsed(wasWorthwhile: boolean): void {
    this.tally.used++;
    if (wasWorthwhile) this.#distrust = Math.max(this.#distrust - 1, 0);
    else this.#backOff();
  }

  noteRejected(): void {
    this.tally.rejected++;
    this.#backOff();
  }

  #backOff(): void {
    this.addSure(this.planned + (2 ** this.#distrust - 1) * this.pieceLength());
    this.#distrust = Math.min(this.#distrust + 2, MAX_DISTRUST);
  }
}
