// The one way to decode an entry's data. Every reader goes through it, but the Java classes under the JDK's rules.
import { crc32 } from '../../checksum/crc32-update.js';
import { type Decoder, Status } from '../../inflate/core/decoder.js';
import { DeflateDecoder } from '../../inflate/core/deflate-decoder.js';
import { type FormatDecoder, Step, stepOf } from '../../inflate/format-decoder.js';
import { Cursor } from '../../io/bytes.js';
import { ZipException } from '../../io/exceptions.js';
import {
  type Header,
  isReadable,
  lacksDeflatedData,
  maxSizeOf,
  type Totals,
  verifyEntry,
} from '../records/entry-checks.js';
import { Method } from '../records/layout.js';
import type { StreamParser } from '../records/parsers.js';
import type { LocalHeader, StreamFraming } from '../records/stream-framing.js';
import { Deflate64Decoder } from './deflate64-decoder.js';
import { StoredDecoder, UntilDescriptorDecoder } from './stored-decoders.js';

/** A claimed size may be too small, and the data must then still come at a fair pace. */
const MIN_CHUNK_SIZE = 2048;

/** Decodes one entry's data, keeps its totals, and writes no more than `maxSize` bytes. It does no I/O. */
export abstract class EntryDecoder implements FormatDecoder, Totals {
  crc = 0;
  size = 0;
  compressedSize = 0;

  constructor(
    protected readonly decoder: Decoder,
    private readonly maxSize: number,
    protected readonly verifies = true,
  ) {}

  get bytesConsumed(): number {
    return this.compressedSize;
  }

  advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const inputStart = input.position;
    const { position: start, end } = output;
    output.end = Math.min(end, start + this.maxSize - this.size);
    const status = this.decoder.decode(input, output);
    output.end = end;
    if (this.verifies) this.crc = crc32(this.crc | 0, output.bytes, start, output.position) >>> 0;
    this.size += output.position - start;
    this.compressedSize += input.position - inputStart;
    if (status === Status.NeedsOutput && this.size === this.maxSize) {
      throw new ZipException(`invalid entry size (expected ${this.maxSize} but got more bytes)`);
    }
    return status === Status.Finished ? Step.End : stepOf(status, this.decoder, isLastInput);
  }
}

/** For an entry that a directory lists. Its input is the entry's raw bytes, and no more. */
export class ListedEntryDecoder extends EntryDecoder {
  private padding: Cursor | undefined;

  /** With `verifies`, the data must have the size and CRC that `header` claims. */
  constructor(
    private readonly header: Header,
    verifies: boolean,
    maxSize = verifies ? maxSizeOf(header) : Infinity,
  ) {
    super(decoderFor(header), maxSize, verifies);
  }

  get chunkSize(): number {
    return Math.max(this.header.size, MIN_CHUNK_SIZE);
  }

  override advance(input: Cursor, output: Cursor, isLastInput: boolean): Step {
    const { header } = this;
    // An empty entry waits for the end of its input, since the search for that may find a fault.
    if (header.compressedSize === 0 && !isLastInput) return Step.NeedsInput;
    let step = super.advance(input, output, isLastInput && header.isUnzip);
    if (step === Step.NeedsInput && isLastInput) {
      // In the JDK, stored data ends with the file, whatever its size.
      step =
        header.method === Method.Stored
          ? Step.End
          : super.advance((this.padding ??= new Cursor(jdkPadding())), output, true);
    }
    if (step === Step.End && this.verifies) verifyEntry(header, this.size, this.crc);
    return step;
  }
}

/** For an entry in a stream, whose end it finds. If the entry cannot be read, it copies the bytes as they are. */
export class StreamedEntryDecoder extends EntryDecoder {
  constructor(private readonly header: LocalHeader) {
    super(streamDecoderFor(header), header.hasDescriptor || !isReadable(header) ? Infinity : maxSizeOf(header));
  }

  /** How much more input is known to be the output too, which may then be read straight into its place. */
  get storedLength(): number {
    return this.decoder instanceof StoredDecoder ? this.decoder.remaining : 0;
  }

  /** After `Step.End`: {@link StreamFraming.finishEntry}. */
  *finish(framing: StreamFraming, claimed: Totals): StreamParser<void> {
    if (this.decoder instanceof UntilDescriptorDecoder) {
      yield this.decoder.held;
      this.compressedSize = this.size;
    }
    yield* framing.finishEntry(this.header, claimed, this);
  }
}

/** What the JDK puts after a listed entry's data. Old versions of zlib needed it, so data may lack a last zero. */
export function jdkPadding(): Uint8Array {
  return new Uint8Array(1);
}

/** The decoder for the data of an entry that can be read, and whose sizes are known if it is stored. */
function decoderFor(header: Header): Decoder {
  if (header.method === Method.Stored || (header.isUnzip && lacksDeflatedData(header))) {
    return new StoredDecoder(header.compressedSize);
  }
  return header.method === Method.Deflate64 ? new Deflate64Decoder() : new DeflateDecoder();
}

function streamDecoderFor(header: LocalHeader): Decoder {
  const { method, hasDescriptor, compressedSize, size } = header;
  if (!header.isUnzip) return method === Method.Stored ? new StoredDecoder(Math.max(size, 0)) : new DeflateDecoder();
  if (!isReadable(header)) return hasDescriptor ? new UntilDescriptorDecoder() : new StoredDecoder(compressedSize);
  if (hasDescriptor && method === Method.Deflated) return new DeflateDecoder();
  if (hasDescriptor && method === Method.Stored && compressedSize === 0) return new UntilDescriptorDecoder();
  return decoderFor(header);
}
