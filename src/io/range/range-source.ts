import { isCount, toBytes, typeName } from '../arguments.js';
import { allocate, type BinaryData, NO_BYTES } from '../bytes.js';
import { EOFException, IllegalArgumentException, IOException } from '../exceptions.js';
import { throwIfAborted } from '../abort.js';

/** Bytes that can be read at any position, such as a file, or an object on a server. */
export interface RangeSource {
  /** The number of bytes. */
  size: number;
  /** The `length` bytes at `position`: fewer only at the end. Several reads may be pending at once. */
  read(position: number, length: number, signal?: AbortSignal): Uint8Array | Promise<Uint8Array>;
  /** The same bytes by one request, in bounded memory. Without it, a long range takes several reads. */
  stream?(position: number, length: number, signal?: AbortSignal): AsyncIterable<Uint8Array>;
  /** Frees what the source holds. */
  close?(): void | Promise<void>;
}

/** What can be read by ranges. */
export type RangeInput = BinaryData | Blob | RangeSource;

/** The most that one `read` is asked for. */
export const MAX_READ_LENGTH = 2 ** 20;

/** Whether {@link toRangeSource} takes this value. */
export function isRangeInput(value: unknown): value is RangeInput {
  if (ArrayBuffer.isView(value) || typeName(value).endsWith('ArrayBuffer')) return true;
  const object = Object(value);
  return isCount(object.size) && (typeof object.read === 'function' || typeof object.arrayBuffer === 'function');
}

/** A source as it is, or one over bytes or a `Blob`. Bytes are not copied. */
export function toRangeSource(input: RangeInput): RangeSource {
  if (!isRangeInput(input)) {
    throw new TypeError(
      `Expected bytes, a Blob or a RangeSource, got ${typeName(input)}: ` +
        'for a URL or a path, await httpSource() or fileSource()',
    );
  }
  if ('read' in input) return input;
  if ('arrayBuffer' in input) {
    const read = async (position: number, length: number): Promise<Uint8Array> =>
      new Uint8Array(await input.slice(position, position + length).arrayBuffer());
    return { size: input.size, read };
  }
  const bytes = toBytes(input);
  return { size: bytes.length, read: (position, length) => toBytes(bytes).subarray(position, position + length) };
}

/** Checks a range, and returns how many of its bytes lie within `size`. `length` may be `Infinity`. */
export function clipRange(size: number, position: number, length: number): number {
  if (!isCount(position) || !(isCount(length) || length === Infinity)) {
    throw new IllegalArgumentException(`Not a range: position ${position}, length ${length}`);
  }
  return Math.max(Math.min(length, size - position), 0);
}

/**
 * The part of a range that lies within the source, in chunks that are not empty, and may be the source's own memory.
 * A long range is one `stream` if the source has that. Leaving the loop early ends the request.
 * @throws IOException if the source gives more or fewer bytes than it should.
 */
export async function* chunksOfRange(
  source: RangeSource,
  position: number,
  length: number,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array, void, undefined> {
  const end = position + clipRange(source.size, position, length);
  if (source.stream && end - position > MAX_READ_LENGTH) {
    throwIfAborted(signal);
    for await (const chunk of source.stream(position, end - position, signal)) {
      const bytes = toBytes(chunk);
      position += bytes.length;
      if (position > end) throw wrongLengthError(position, end);
      if (bytes.length > 0) yield bytes;
      throwIfAborted(signal);
    }
    if (position < end) throw wrongLengthError(position, end);
  }
  for (; position < end; position += MAX_READ_LENGTH) {
    yield await readOnce(source, position, Math.min(end - position, MAX_READ_LENGTH), signal);
  }
}

/** What {@link chunksOfRange} gives, in one array. */
export async function bytesOfRange(
  source: RangeSource,
  position: number,
  length: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const count = clipRange(source.size, position, length);
  if (count <= MAX_READ_LENGTH) return count === 0 ? NO_BYTES : readOnce(source, position, count, signal);
  const bytes = allocate(count);
  let filled = 0;
  for await (const chunk of chunksOfRange(source, position, count, signal)) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

async function readOnce(
  source: RangeSource,
  position: number,
  length: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  throwIfAborted(signal);
  const bytes = toBytes(await source.read(position, length, signal));
  if (bytes.length !== length) throw wrongLengthError(position + bytes.length, position + length);
  return bytes;
}

function wrongLengthError(reached: number, end: number): IOException {
  if (reached > end) return new IOException('The source gave more bytes than were asked for');
  return new EOFException(`The source ended at byte ${reached}, short of its size`);
}
