import { GrowingOutput, trustedSize } from '../../codec/growing-output.js';
import { Step } from '../../inflate/format-decoder.js';
import { Cursor } from '../../io/bytes.js';
import type { Header } from '../records/entry-checks.js';
import { ListedEntryDecoder } from './entry-decoder.js';

/**
 * The checked data of an entry whose raw bytes are all at hand, or `null` if it is longer than `allowed`. It needs
 * nothing but these plain values. The claimed size binds under either rules, so a caller can choose entries by it.
 */
export function decodeEntry(raw: Uint8Array, header: Header, allowed: number): Uint8Array | null {
  const decoder = new ListedEntryDecoder(header, true, header.size);
  const input = new Cursor(raw);
  const limit = Math.min(header.size, allowed);
  const output = new GrowingOutput(trustedSize(limit, raw.length), limit);
  while (decoder.advance(input, output, true) !== Step.End && output.length <= allowed) output.grow();
  return output.length > allowed ? null : output.toBytes();
}
