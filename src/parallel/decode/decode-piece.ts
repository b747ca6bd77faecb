import { NO_BYTES } from '../../io/bytes.js';
import type { Job } from '../job.js';
import { ByteRun } from './byte-run.js';
import { findStart } from './find-start.js';
import { MarkerDecoder } from './marker-decoder.js';
import { BYTES, readerAt } from './marker-workspace.js';
import { BODY_END, type DecodedPiece, type Piece, type Position } from './piece.js';
import { outputIn, ownMemory, symbolsIn } from './shared-memory.js';

/**
 * Decodes a piece: to symbols while its window is unknown, and from then on to bytes. It has no result if it must guess
 * and finds no start.
 */
export const decodePiece: Job<Piece, DecodedPiece | undefined> = {
  name: 'decodePiece',
  run(piece) {
    const { input, from, stop, capacity, memory = ownMemory() } = piece;
    BYTES.set(input);
    const guess = from ? undefined : findStart(input.length, stop >> 3, piece.betweenMembers !== undefined);
    const start = from?.bitOffset ?? guess?.bit;
    if (start === undefined) return undefined;

    let position: Position = { bit: start, block: from?.block };
    let window: Uint8Array | undefined = from?.window ?? NO_BYTES;
    let [count, reach] = [0, 0];
    if (guess && !guess.isMember) {
      const markers = new MarkerDecoder(readerAt(start, input.length));
      window = markers.decode(symbolsIn(memory), capacity, stop);
      ({ position, count, reach } = markers);
    }

    // The symbols' bytes will go first, and these follow at a multiple of 8.
    const run = new ByteRun(piece, position, outputIn(memory).subarray(count + (-count & 7)), capacity - count);
    if (window) run.decodeFirst(window);
    if (run.end.block === BODY_END && piece.betweenMembers) run.decodeLater();
    return { ...run.finish(), start, reach, symbols: symbolsIn(memory).subarray(0, 2 * count) };
  },
};
