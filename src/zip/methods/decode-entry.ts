import { GrowingOutput, trustedSize } from '../../codec/growing-output.js';
import { Step } from '../../inflate/format-decoder.js';
import { Cursor } from '../../io/bytes.js';
import type { Header } from '../records/entry-checks.js';
import { ListedEntryDecoder } from './entry-decoder.js';

/**
 * The checked data of an entry whose raw bytes are all at hand, or `null` if it is longer than `allowed`. It needs
 * nothing but these plain values. The claimed size binds under either rules, so a caller can choose entries by it.
 */
export function decodeEntry(
  raw: Uint8Array,
  header: Header,
  allowed: number,
  output = outputFor(raw, header, allowed),
): Uint8Array | null {
  const decoder = new ListedEntryDecoder(header, true, header.size);
  const input = new Cursor(raw);
  while (decoder.advance(input, output, true) !== Step.End && output.length <= allowed) output.grow();
  return output.length > allowed ? null : output.toBytes();
}

/** As {@link decodeEntry}. It yields after each megabyte, as a chance to pause. */
export function* decodeEntryInSteps(
  raw: Uint8Array,
  header: Header,
  allowed: number,
): Generator<void, Uint8Array | null> {
  const decoder = new ListedEntryDecoder(header, true, header.size);
  const [input, output] = [new Cursor(raw), outputFor(raw, header, allowed)];
  for (;;) {
    const { end } = output;
    output.end = Math.min(end, output.position + 2 ** 20);
    const step = decoder.advance(input, output, true);
    if (output.length > allowed) return null;
    if (step === Step.End) return output.toBytes();
    output.end = end;
    if (output.position === end) output.grow();
    yield;
  }
}

function outputFor(raw: Uint8Array, header: Header, allowed: number): GrowingOutput {
  const limit = Math.min(header.size, allowed);
  return new GrowingOutput(trustedSize(limit, raw.length), limit);
}
