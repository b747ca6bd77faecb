import { isCount } from '../io/arguments.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import type { ChunkEncoder } from './chunk-encoder.js';

/** The values of zlib's constants. `Z_PARTIAL_FLUSH` and `Z_BLOCK` are taken for `Z_SYNC_FLUSH`. */
export const enum FlushKind {
  None = 0,
  Sync = 2,
  Full = 3,
  Finish = 4,
  Block = 5,
}

export function checkFlush(name: string, kind: number): FlushKind {
  if (isCount(kind) && kind <= FlushKind.Block) return kind;
  throw new IllegalArgumentException(`${name} must be one of node:zlib's flush constants, from 0 to 5`);
}

/** Has a flush of this kind follow the encoder's input. */
export function requestFlush(encoder: ChunkEncoder, kind: FlushKind): void {
  if (kind === FlushKind.Finish) encoder.endInput();
  else if (kind !== FlushKind.None) encoder.flush(kind === FlushKind.Full ? 'full' : 'sync');
}
