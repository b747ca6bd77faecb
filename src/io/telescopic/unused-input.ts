import { BufferedInputStream } from '../buffered-input-stream.js';
import { type ByteArray, concatenate, viewOf } from '../bytes.js';
import { ZipException } from '../exceptions.js';
import type { InputStream } from '../input-stream.js';

/** The members of filters that are looked at here. All but the method are protected. */
interface Layer {
  readonly in?: Layer | null;
  readonly inf?: { needsDictionary?(): boolean };
  readonly buf: ByteArray;
  readonly pos: number;
  readonly count: number;
  remainingInput?(): ByteArray;
}

/**
 * What a filter that has returned -1 took from `source` and did not use. The filter may be a stack of them, such as a
 * `CheckedInputStream` on an inflater on a `BufferedInputStream`.
 * @throws ZipException if an inflater has not ended, but stopped for a dictionary.
 */
export function unusedInput(filter: InputStream, source: InputStream): Uint8Array {
  const pieces: Uint8Array[] = [];
  let hasAsked = false; // A wrapper's `remainingInput` speaks for those under it.
  for (let layer = filter as unknown as Layer['in']; layer && layer !== (source as unknown); layer = layer.in) {
    if (layer.inf?.needsDictionary?.()) throw new ZipException('ZLIB dictionary missing');
    const { buf, pos, count } = layer;
    if (!hasAsked && typeof layer.remainingInput === 'function') {
      hasAsked = true;
      pieces.push(viewOf(layer.remainingInput()));
    } else if (layer instanceof BufferedInputStream && buf) {
      pieces.push(viewOf(buf, pos, count - pos));
    }
  }
  return concatenate(pieces);
}
