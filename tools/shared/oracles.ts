// What an input should give, worked out without jinflate.
import zlib from 'node:zlib';
import type { TrailingData } from 'jinflate';
import { type Outcome, TRUNCATED } from './outcome.js';

const NO_OUTPUT = new Uint8Array(0);
const CUT = 'EOFException: Unexpected end of file in the GZIP';
const RESERVED = 'ZipException: Reserved header flags are set';
const NOT_GZIP = 'ZipException: Not in GZIP format';

/** How a dictionary that is missing or wrong stands in an {@link Outcome}. Each API words it in its own way. */
export const DICTIONARY_WANTED = 'a dictionary is wanted';

/** node:zlib's verdict on raw or zlib data. It shows the output of a cut stream, but not that of a damaged one. */
export function nodeOutcome(input: Uint8Array, isRaw: boolean, dictionary?: Uint8Array): Outcome {
  const decode = isRaw ? zlib.inflateRawSync : zlib.inflateSync;
  // Left to itself, Node takes the window's size from the header. The JDK always has a whole one.
  const options = { dictionary, windowBits: 15 };
  try {
    const result = decode(input, { ...options, info: true }) as unknown as { buffer: Buffer; engine: zlib.Zlib };
    return { output: result.buffer, bytesRead: result.engine.bytesWritten };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_NEED_DICT') return { output: NO_OUTPUT, error: DICTIONARY_WANTED };
    if (code !== 'Z_BUF_ERROR') return { output: NO_OUTPUT, error: `ZipException: ${message}` };
    return { output: decode(input, { ...options, finishFlush: zlib.constants.Z_SYNC_FLUSH }), error: TRUNCATED };
  }
}

/** The length of the gzip header that `bytes` starts with (RFC 1952 §2.3), or what is wrong with it. */
function measureHeader(bytes: Buffer, isJava: boolean): number | string {
  if (bytes.length < 2) return `${CUT} header`;
  if (bytes.readUInt16BE(0) !== 0x1f8b) return NOT_GZIP;
  if (bytes.length > 2 && bytes[2] !== 8) return 'ZipException: Unsupported compression method';
  const flags = bytes[3];
  if (flags & 0xe0 && !isJava) return `${RESERVED} (0x${flags.toString(16)})`;
  let length = 10;
  if (flags & 4) length += 2 + (bytes[10] | (bytes[11] << 8));
  if (flags & 8) length = bytes.indexOf(0, length) + 1 || bytes.length + 1;
  if (flags & 16) length = bytes.indexOf(0, length) + 1 || bytes.length + 1;
  if (length + (flags & 2) > bytes.length) return `${CUT} header`;
  if (!(flags & 2)) return length;
  const isIntact = bytes.readUInt16LE(length) === (zlib.crc32(bytes.subarray(0, length)) & 0xffff);
  return isIntact ? length + 2 : 'ZipException: Corrupt GZIP header';
}

function trailerFault(trailer: Buffer, output: Uint8Array): string | undefined {
  for (const [index, expected] of [zlib.crc32(output), output.length].entries()) {
    if (trailer.length < 4 * (index + 1)) return `${CUT} trailer`;
    if (trailer.readUInt32LE(4 * index) !== expected) return 'ZipException: Corrupt GZIP trailer';
  }
  return undefined;
}

/**
 * The verdict on gzip data, from a plain reading of RFC 1952 and of the trailing-data modes, with node:zlib for the
 * bodies. node:zlib's own gzip framing is no oracle: its rules are neither gzip's nor the JDK's. With `isJava` the verdict
 * is that of the Java classes and their twins, which ignore reserved flags.
 */
export function modelGzipOutcome(
  input: Uint8Array,
  trailingData: TrailingData,
  concatenated = true,
  isJava = false,
): Outcome {
  const outputs: Uint8Array[] = [];
  let rest = Buffer.from(input);
  const fail = (error: string): Outcome => ({ output: Buffer.concat(outputs), error });
  const end = (): Outcome => ({ output: Buffer.concat(outputs), bytesRead: input.length - rest.length });

  for (let isFirst = true; isFirst || rest.length > 0; isFirst = false) {
    if (!isFirst && trailingData === 'gzip' && rest[0] === 0) {
      const next = rest.subarray(Math.max(rest.findIndex(Boolean), 0));
      if (!concatenated || typeof measureHeader(next, isJava) === 'string') return end();
      rest = next;
    }
    const header = measureHeader(rest, isJava);
    if (!isFirst && (!concatenated || rest[0] !== 0x1f || header === NOT_GZIP)) {
      return trailingData === 'strict' ? fail(`ZipException: Trailing data at offset ${end().bytesRead}`) : end();
    }
    if (typeof header === 'string') {
      return isFirst || trailingData !== 'lenient' || header.startsWith(RESERVED) ? fail(header) : end();
    }
    const body = nodeOutcome(rest.subarray(header), true);
    outputs.push(body.output);
    rest = rest.subarray(header + (body.bytesRead ?? 0));
    const fault = body.error ?? trailerFault(rest, body.output);
    if (fault) return fail(fault);
    rest = rest.subarray(8);
  }
  return end();
}
