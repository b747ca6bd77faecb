import { crc32 } from '../../checksum/crc32-update.js';
import { type Decoder, Status } from '../../inflate/core/decoder.js';
import { DeflateDecoder } from '../../inflate/core/deflate-decoder.js';
import { type FormatDecoder, Step, stepOf } from '../../inflate/format-decoder.js';
import type { Cursor } from '../../io/bytes.js';
import {
  checkEntryCrc,
  checkEntrySize,
  type Header,
  isReadable,
  lacksDeflatedData,
  type Totals,
} from '../records/entry-checks.js';
import { Method } from '../records/layout.js';
import type { StreamParser } from '../records/parsers.js';
import type { Rules } from '../records/rules.js';
import type { LocalHeader, StreamFraming } from '../records/stream-framing.js';
import { Deflate64Decoder } from './deflate64-decoder.js';
import { StoredDecoder, UntilDescriptorDecoder } from './stored-decoders.js';

/** The decoder for the data of an entry that can be read, and whose sizes are known if it is stored. */
export function decoderFor(header: Header, rules: Rules): Decoder {
  if (header.method === Method.Stored || (rules.isUnzip && lacksDeflatedData(header))) {
    return new StoredDecoder(header.compressedSize);
  }
  return header.method === Method.Deflate64 ? new Deflate64Decoder() : new DeflateDecoder();
}

/** The decoder that finds the end of an entry in a stream. If the entry cannot be read, it copies the bytes as they are. */
export function streamDecoderFor(header: LocalHeader, rules: Rules): Decoder {
  const { method, hasDescriptor, compressedSize, size } = header;
  if (!rules.isUnzip) return method === Method.Stored ? new StoredDecoder(Math.max(size, 0)) : new DeflateDecoder();
  if (!isReadable(header)) return hasDescriptor ? new UntilDescriptorDecoder() : new StoredDecoder(compressedSize);
  if (hasDescriptor && method === Method.Deflated) return new DeflateDecoder();
  if (hasDescriptor && method === Method.Stored && compressedSize === 0) return new UntilDescriptorDecoder();
  return decoderFor(header, rules);
}

/** What follows a listed entry's data. Old versions of zlib needed a zero, so the JDK reads data that lacks its last. */
export function jdkPadding(rules: Rules): Uint8Array {
  return new Uint8Array(rules.isUnzip ? 0 : 1);
}

/** {@link StreamFraming.finishEntry}, once a decoder from {@link streamDecoderFor} has finished. */
export function* finishStreamEntry(
  framing: StreamFraming,
  decoder: Decoder | undefined,
  header: LocalHeader,
  claimed: Totals,
  actual: Totals,
): StreamParser<void> {
  if (decoder instanceof UntilDescriptorDecoder) {
    yield decoder.held;
    actual.compressedSize = actual.size;
  }
  yield* framing.finishEntry(header, claimed, actual);
}

/** Checks what was read of an entry against its central record. Like unzip, it lets compressed bytes go unused. */
export function verifyEntry(claimed: Totals, size: number, crc: number, rules: Rules): void {
  checkEntrySize('size', claimed.size, size, rules);
  checkEntryCrc(claimed.crc, crc);
}

/** Decodes one entry's data, and keeps its totals. */
export class EntryDecoder implements FormatDecoder, Totals {
  crc = 0;
  size = 0;
  compressedSize = 0;

  constructor(readonly decoder: Decoder) {}

  get bytesConsumed(): number {
    return this.compressedSize;
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const inputStart = input.position;
    const outputStart = output.position;
    const status = this.decoder.decode(input, output);
    this.crc = crc32(this.crc | 0, output.bytes, outputStart, output.position) >>> 0;
    this.size += output.position - outputStart;
    this.compressedSize += input.position - inputStart;
    return status === Status.Finished ? Step.End : stepOf(status, this.decoder, isLastInput);
  }
}
