export type { TransferOutput } from '../async/sink.js';
export type { TransferSource } from './source.js';
export { ThreadedTransfer, type TransferState } from './threaded-transfer.js';
