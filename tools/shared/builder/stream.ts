import type { Format, Trailing } from '../../../src/conformance/manifest.js';
import { type Bytes, concat } from './data.js';

/** Compressed bytes, with what their builder knows about them. */
export interface Stream {
  format: Format;
  bytes: Buffer;
  /** What the stream decodes to, for a decoder that passes over every fault. */
  content: Buffer;
  /** The output of a decoder that goes on to a stream which lies in the trailing data. */
  alternative?: Buffer;
  /** Set when the stream is cut, or so broken that no output would be right. */
  meaningless?: 'cut' | 'broken';
  /** Whether a decoder that succeeds gives other than all and only what was compressed. By default, if `meaningless`. */
  losesData?: boolean;
  /** For a `content` too large to ship: the number of bytes after which it repeats. */
  period?: number;
  dictionary?: Buffer;
  trailing?: Trailing;
}

/** The first `size` bytes of a stream, which do not hold all of its content. */
export function cut(stream: Stream, size: number): Stream {
  return { ...stream, bytes: stream.bytes.subarray(0, size), meaningless: 'cut' };
}

/** A stream without the last `count` bytes of its trailer. */
export function cutTrailer(stream: Stream, count: number): Stream {
  return { ...stream, bytes: stream.bytes.subarray(0, -count) };
}

/** A stream with the bits of `mask` flipped in one byte. A negative offset counts from the end. */
export function flip(stream: Stream, offset: number, mask: number): Stream {
  const bytes = Buffer.from(stream.bytes);
  bytes[offset < 0 ? bytes.length + offset : offset] ^= mask;
  return { ...stream, bytes };
}

export function followedBy(stream: Stream, bytes: Bytes, kind: Trailing['kind'] = 'other'): Stream {
  return { ...stream, bytes: concat(stream.bytes, bytes), trailing: { kind, offset: stream.bytes.length } };
}

/** A stream, then `gap`, then another stream that a decoder may or may not look for. */
export function followedByStream(stream: Stream, gap: Bytes, next: Stream): Stream {
  return { ...followedBy(stream, concat(gap, next.bytes)), alternative: concat(stream.content, next.content) };
}
