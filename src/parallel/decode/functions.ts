import { compressedBytes, type OneCallOptions, outputBounds } from '../../codec/decode-all.js';
import { GrowingOutput, trustedSize } from '../../codec/growing-output.js';
import { gunzip as gunzipHere, storedSize } from '../../codec/gunzip.js';
import { inflate as inflateHere, inflateRaw as inflateRawHere } from '../../codec/inflate.js';
import { checkOptions } from '../../codec/options.js';
import { formatHint, Sniff } from '../../codec/sniff.js';
import type { Format } from '../../format/names.js';
import { outputLimitError, withCode } from '../../inflate/errors.js';
import { Step } from '../../inflate/format-decoder.js';
import { checkAttached } from '../../io/arguments.js';
import { type BinaryData, copyOf, Cursor, type ResultBytes, viewOf } from '../../io/bytes.js';
import type { Given } from '../../io/options.js';
import { type Call, type ParallelOptions, withCall } from '../call.js';
import { joinInTurns } from '../../async/join.js';
import { bgzfSize } from './bgzf-size.js';
import { ParallelDecoder } from './parallel-decoder.js';
import { Plan } from './plan.js';

type Options = (Given<OneCallOptions> & ParallelOptions) | null;

/** So little input takes a few milliseconds at most, however it expands. */
const SMALL_INPUT = 4096;
/** How much output is written between two chances to pause, and to give the workers more. */
const OUTPUT_STEP = 1 << 18;

const NAMESAKES = { gzip: gunzipHere, deflate: inflateHere, 'deflate-raw': inflateRawHere };

/** As `jinflate`'s `gunzip`, on worker threads. */
export function gunzip(
  data: BinaryData,
  options?: (Given<OneCallOptions> & ParallelOptions) | null,
): Promise<ResultBytes>;
export function gunzip(data: BinaryData, options?: Options, last?: unknown): Promise<ResultBytes> {
  return decode('gzip', data, options, last);
}

/** As `jinflate`'s `inflate`, on worker threads. */
export function inflate(
  data: BinaryData,
  options?: (Given<OneCallOptions> & ParallelOptions) | null,
): Promise<ResultBytes>;
export function inflate(data: BinaryData, options?: Options, last?: unknown): Promise<ResultBytes> {
  return decode('deflate', data, options, last);
}

/** As `jinflate`'s `inflateRaw`, on worker threads. */
export function inflateRaw(
  data: BinaryData,
  options?: (Given<OneCallOptions> & ParallelOptions) | null,
): Promise<ResultBytes>;
export function inflateRaw(data: BinaryData, options?: Options, last?: unknown): Promise<ResultBytes> {
  return decode('deflate-raw', data, options, last);
}

function decode(format: Format, data: BinaryData, given: Options | undefined, last: unknown): Promise<Uint8Array> {
  return withCall(given, (call) => {
    const options = checkOptions(given, format, last);
    const bytes = compressedBytes(data);
    if (bytes.length <= SMALL_INPUT && !call.mustPause) return NAMESAKES[format](bytes, options);
    return decodeInPieces(format, bytes, options, call);
  });
}

/** As `decodeAll`, with a {@link ParallelDecoder}. */
export async function decodeInPieces(
  format: Format,
  data: Uint8Array,
  options: Given<OneCallOptions>,
  call: Call,
  plan = new Plan(),
): Promise<Uint8Array> {
  const statedSize = format === 'gzip' ? trustedSize(bgzfSize(data), data.length) || storedSize(data) : 0;
  const [into, limit, guess] = outputBounds(data, options, statedSize);
  const decoder = new ParallelDecoder(format, options, plan, limit);
  decoder.call = call;
  const head = copyOf(data, 0, Sniff.Length);
  const input = new Cursor(data);
  const output = new JoinableOutput(guess, limit, into);
  try {
    for (let end = output.end; output.length <= limit;) {
      do await decoder.ready();
      while (call.mustPause);
      checkAttached(output.bytes, end);
      output.end = Math.min(output.position + OUTPUT_STEP, end);
      // Output that fits exactly needs no more space to come to its end.
      const wasFull = output.position === end;
      const step = decoder.advance(input, output, true);
      if (step === Step.End) break;
      if (step !== Step.Paused || !wasFull) continue;
      output.grow();
      end = output.end;
    }
  } catch (error) {
    // Past the limit, that is the first thing wrong.
    if (output.length <= limit) throw withCode(error, formatHint(head, format));
  } finally {
    decoder.close();
  }
  if (output.length > limit) throw outputLimitError(limit);
  return into ? viewOf(into, 0, output.length) : output.join(call);
}

class JoinableOutput extends GrowingOutput {
  /** As `toBytes`, and lets the event loop turn meanwhile. */
  join(call: Call): Uint8Array | Promise<Uint8Array> {
    if (this.length === this.guess) return this.toBytes();
    return joinInTurns([...this.fullPieces, viewOf(this.bytes, 0, this.position)], call);
  }
}
