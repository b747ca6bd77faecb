import { compressPieces } from './compress/compress-job.js';
import { decodePiece } from './decode/decode-piece.js';
import { resolveMarkers } from './decode/resolve-markers.js';
import type { AnyJob } from './job.js';
import { decodeEntries } from './zip/decode-job.js';

/** What a worker can do. Only the worker imports this list, so a bundle has only the jobs of the functions that it uses. */
export const JOBS: readonly AnyJob[] = [compressPieces, decodeEntries, decodePiece, resolveMarkers];
