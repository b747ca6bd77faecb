import { ChunkDecoder } from '../../codec/chunk-decoder.js';
import { createFormatDecoder, GuessedRawDecoder } from '../../codec/formats.js';
import type { Format } from '../../format/names.js';
import { GzipDecoder } from '../../gzip/gzip-decoder.js';
import type { GzipHeader } from '../../gzip/header.js';
import { trailingDataError } from '../../inflate/errors.js';
import { OutputMeter } from '../../inflate/output-meter.js';
import { Step, type FormatDecoder } from '../../inflate/format-decoder.js';
import { EOFException, IOException, OutputLimitException } from '../../io/exceptions.js';
import { detectFormat, formatHint, Sniff } from '../../codec/sniff.js';
import { withCall } from '../../parallel/call.js';
import { ParallelDecoder } from '../../parallel/decode/parallel-decoder.js';
import type { WorkerPool } from '../../parallel/pool.js';
import { DISCARD, type Writer, type DescriptorReader } from '../descriptors.js';
import type { Options } from '../options.js';
import { Failure } from '../problems.js';

const MAGIC_LENGTH = 2;
/** The formats that gzip(1) also decodes, by the byte after 0x1f. They must not pass for garbage or for plain data. */
const OLD_FORMATS: Record<number, string | undefined> = {
  0x1e: 'pack',
  0x9d: 'compress',
  0x9e: 'gzip 0.5',
  0xa0: 'LZH',
};

/** A gzip member whose trailer has been checked. */
export interface Member {
  header: GzipHeader;
  /** With its header and trailer. */
  compressedSize: number;
  size: number;
  crc: number;
}

/** What a whole source came to. */
export interface Summary {
  /** Without trailing data, which is not always read to its end. */
  compressedSize: number;
  /** How much of that is gzip headers and trailers. */
  framingSize: number;
  size: number;
  /** What was ignored after the compressed data, and where that starts. */
  trailing?: { kind: 'zeros' | 'garbage'; offset: number };
}

/** Told of each member. If it answers `'stop'`, no more of the source is read. */
type MemberListener = (member: Member) => Promise<void> | void | 'stop';

export interface DecompressionOptions extends Pick<Options, 'format' | 'strict' | 'maxOutputBytes'> {
  /** Whether to copy what is not gzip data, from the start or after a member, as `zcat -f` does. */
  copiesPlainData?: boolean;
  /** The decoder of gzip data, if the ordinary one will not do. */
  gzipDecoder?: GzipDecoder;
  /** Workers to decode on. No listener can then be told of each member. */
  pool?: WorkerPool | undefined;
  /** Called for each chunk read or written. The work waits for a promise that it returns. */
  onProgress(): Promise<void> | undefined;
}

/** Decodes one source, and judges it as gzip(1) does. A fault in the data is a {@link Failure} that gives its offset. */
export class Decompression {
  /** The first member's header, after `start`. */
  header: GzipHeader | undefined;

  readonly #source: DescriptorReader;
  readonly #options: DecompressionOptions;
  /** The first bytes, to tell what the data is. */
  readonly #head: Uint8Array;
  readonly #format: Format;
  readonly #formatDecoder: FormatDecoder;
  readonly #parallel: ParallelDecoder | undefined;
  readonly #decoder: ChunkDecoder;
  readonly #copiesPlainData: boolean;
  readonly #isPlain: boolean;
  #sink = DISCARD;
  #size = 0;

  constructor(source: DescriptorReader, options: DecompressionOptions) {
    this.#source = source;
    this.#options = options;
    const first = source.read(MAGIC_LENGTH);
    this.#head = Uint8Array.from(first.subarray(0, Sniff.Length));
    const detected = detectFormat(this.#head);
    this.#format = options.format === 'auto' ? detected : options.format;
    const isGuessedRaw = options.format === 'auto' && this.#format === 'deflate-raw';
    const { pool, maxOutputBytes } = options;
    this.#parallel = pool && new ParallelDecoder(isGuessedRaw ? 'auto' : this.#format, { maxOutputBytes });
    this.#formatDecoder = this.#parallel ?? newFormatDecoder(this.#format, isGuessedRaw, options);
    (this.#parallel ?? this.#gzip)?.stopAtTrailingData();
    this.#copiesPlainData = options.copiesPlainData === true && this.#format === 'gzip';
    this.#isPlain = this.#copiesPlainData && (detected !== 'gzip' || first.length < MAGIC_LENGTH);
    this.#decoder = new ChunkDecoder(this.#formatDecoder, options);
    this.#decoder.push(first);
  }

  get #gzip(): GzipDecoder | undefined {
    return this.#formatDecoder instanceof GzipDecoder ? this.#formatDecoder : this.#parallel?.gzip;
  }

  /** Reads as far as the first header, which may name the output. */
  async start(): Promise<void> {
    if (!this.#gzip) return;
    this.#rejectOldFormat(this.#head);
    if (this.#isPlain) return;
    await this.#explainingFaults(() => this.#decodeUntil(Step.MemberStart));
    this.header = this.#gzip.header;
  }

  /** Reads the rest. All good bytes before a fault are written. */
  async copyTo(sink: Writer, onMember?: MemberListener): Promise<Summary> {
    this.#sink = sink;
    try {
      const trailing = await this.#explainingFaults(async () => {
        if (this.#isPlain) return this.#copyPlainData(this.#decoder.remainingInput());
        return (await this.#decodeRest(onMember)) ? this.#judgeTrailingData() : undefined;
      });
      const compressedSize = trailing?.offset ?? this.#source.bytesRead;
      const framingSize = (this.#parallel ?? this.#gzip)?.framingSize ?? 0;
      return { compressedSize, framingSize, size: this.#size, trailing };
    } finally {
      await sink.flush();
    }
  }

  #decodeRest(onMember?: MemberListener): Promise<boolean> {
    const parallel = this.#parallel;
    if (!parallel) return this.#decodeUntil(Step.End, onMember);
    return withCall(this.#options, (call) => {
      parallel.call = call;
      return this.#decodeUntil(Step.End).finally(() => parallel.close());
    });
  }

  /** Tells whether it got there. */
  async #decodeUntil(goal: Step, onMember?: MemberListener): Promise<boolean> {
    for (;;) {
      const step = this.#decoder.next();
      if (typeof step === 'object') {
        await this.#write(step);
        await this.#options.onProgress();
      } else if (step === Step.NeedsInput) {
        const chunk = await this.#read();
        if (chunk.length > 0) this.#decoder.push(chunk);
        else this.#decoder.endInput();
      } else if (step === Step.Paused) {
        await this.#parallel?.ready();
      } else if (step === Step.MemberEnd && onMember) {
        if ((await onMember(this.#endedMember())) === 'stop') return false;
      }
      if (step === goal) return true;
    }
  }

  #endedMember(): Member {
    const { bytesConsumed, size, crc } = this.#gzip as GzipDecoder;
    const header = this.#gzip?.header as GzipHeader;
    return { header, compressedSize: bytesConsumed - header.offset, size, crc: crc >>> 0 };
  }

  /** The framing has found that no member follows. What does follow decides gzip's exit status. */
  async #judgeTrailingData(): Promise<Summary['trailing']> {
    const offset = this.#formatDecoder.bytesConsumed;
    let rest = this.#decoder.remainingInput();
    if (rest.length < MAGIC_LENGTH) rest = Buffer.concat([rest, await this.#read(MAGIC_LENGTH - rest.length)]);
    if (rest.length === 0) return undefined;
    if (this.#options.strict) throw new Failure(`${this.#source.name}: ${trailingDataError(offset).message}`);
    if (this.#gzip) {
      this.#rejectOldFormat(rest);
      if (this.#copiesPlainData) return this.#copyPlainData(rest);
      // gzip wants two bytes to compare with its magic number, unless the first is zero.
      if (rest.length < MAGIC_LENGTH && rest[0] !== 0) throw new EOFException();
    }
    for (; rest.length > 0; rest = await this.#read()) {
      if (!isAllZeros(rest)) return { kind: 'garbage', offset };
    }
    return { kind: 'zeros', offset };
  }

  #rejectOldFormat([first, second]: Uint8Array): void {
    const name = first === 0x1f && OLD_FORMATS[second];
    if (name)
      throw this.#failure('Not in GZIP format', this.#formatDecoder.bytesConsumed, ` (the data looks like ${name})`);
  }

  async #copyPlainData(first: Uint8Array): Promise<undefined> {
    const meter = new OutputMeter(this.#options.maxOutputBytes);
    meter.add(this.#size);
    for (let chunk = first; chunk.length > 0; chunk = await this.#read()) {
      await this.#write(chunk.subarray(0, meter.allow(chunk.length)));
      meter.add(chunk.length);
    }
    return undefined;
  }

  async #read(minLength?: number): Promise<Uint8Array> {
    // What a pipe has given so far must not wait for what comes next.
    if (this.#source.isLive) await this.#sink.flush();
    await this.#options.onProgress();
    return this.#source.read(minLength);
  }

  #write(bytes: Uint8Array): Promise<void> | void {
    this.#size += bytes.length;
    return this.#sink.write(bytes);
  }

  async #explainingFaults<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof IOException)) throw error;
      const mayBeOtherFormat = !this.header && !(error instanceof OutputLimitException);
      const hint = mayBeOtherFormat ? formatHint(this.#head, this.#format) : '';
      if (!(error instanceof EOFException)) throw this.#failure(error.message, this.#decoder.faultOffset, hint);
      // A cut header or trailer is worded as gzip(1) words it.
      const isInFraming = this.#gzip && !this.#gzip.isInBody;
      throw this.#failure(isInFraming ? 'Unexpected end of file' : error.message, this.#source.bytesRead, hint);
    }
  }

  #failure(cause: string, offset: number, hint = ''): Failure {
    return new Failure(`${this.#source.name}: ${cause} at offset ${offset}${hint}`);
  }
}

function newFormatDecoder(format: Format, isGuessedRaw: boolean, options: DecompressionOptions): FormatDecoder {
  if (format === 'gzip') return options.gzipDecoder ?? new GzipDecoder({});
  return isGuessedRaw ? new GuessedRawDecoder({}) : createFormatDecoder(format, {});
}

/** A tape or a disk image may be padded with gigabytes of zeros, so the loop is left to `memcmp`. */
function isAllZeros(bytes: Uint8Array): boolean {
  return bytes[0] === 0 && Buffer.compare(bytes.subarray(1), bytes.subarray(0, -1)) === 0;
}
