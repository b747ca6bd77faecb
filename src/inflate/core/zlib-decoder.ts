import { adler32 } from '../../checksum/adler32-update.js';
import { ZlibHeader, zlibHeaderFault } from '../../format/zlib.js';
import type { ByteArray, Cursor } from '../../io/bytes.js';
import { type Decoder, Status } from './decoder.js';
import { DeflateDecoder } from './deflate-decoder.js';

const enum Part {
  Header,
  DictionaryId,
  Dictionary,
  Body,
  Trailer,
  Over,
}

/** The zlib format (RFC 1950): a header, DEFLATE data, and the Adler-32 of the output. */
export class ZlibDecoder implements Decoder {
  fault = '';
  /** The dictionary's id until decoding goes on after it, and otherwise the sum of the output so far. */
  adler: number;

  private part: Part;
  private hasDictionary = false;
  /** The big-endian field being read, and how many of its bytes have come. */
  private field = 0;
  private fieldLength = 0;

  /** With `adler`, it starts inside the DEFLATE data, after output with that sum. */
  constructor(
    private readonly body = new DeflateDecoder(),
    adler?: number,
  ) {
    this.part = adler === undefined ? Part.Header : Part.Body;
    this.adler = adler ?? 1;
  }

  decode(input: Cursor, output: Cursor): Status {
    if (this.part === Part.Header) {
      if (!this.readField(input, 2)) return Status.NeedsInput;
      this.fault = zlibHeaderFault(this.field & 0xffff);
      if (this.fault) this.part = Part.Over;
      else this.part = this.field & ZlibHeader.HasDictionary ? Part.DictionaryId : Part.Body;
    }
    if (this.part === Part.DictionaryId) {
      if (!this.readField(input, 4)) return Status.NeedsInput;
      this.adler = this.field;
      this.part = Part.Dictionary;
    }
    if (this.part === Part.Dictionary) {
      if (!this.hasDictionary) return Status.NeedsDictionary;
      this.adler = 1;
      this.part = Part.Body;
    }
    if (this.part === Part.Body) {
      const start = output.position;
      const status = this.body.decode(input, output);
      this.adler = adler32(this.adler, output.bytes, start, output.position);
      this.fault = this.body.fault;
      if (status !== Status.Finished) return status;
      this.part = Part.Trailer;
    }
    if (this.part === Part.Trailer) {
      if (!this.readField(input, 4)) return Status.NeedsInput;
      if (this.field !== this.adler) this.fault = 'incorrect data check';
      this.part = Part.Over;
    }
    return this.fault ? Status.Damaged : Status.Finished;
  }

  setDictionary(bytes: ByteArray, start: number, end: number): boolean {
    if (this.part !== Part.Dictionary || adler32(1, bytes, start, end) !== this.adler) return false;
    this.hasDictionary = true;
    return this.body.setDictionary(bytes, start, end);
  }

  private readField(input: Cursor, length: number): boolean {
    for (; this.fieldLength < length; this.fieldLength++) {
      if (input.position === input.end) return false;
      this.field = (this.field << 8) | (input.bytes[input.position++] & 0xff);
    }
    this.fieldLength = 0;
    return true;
  }
}
