import { concatenate, viewOf } from '../../io/bytes.js';
import type { Framing } from './framing.js';
import { type DeflateSettings, Flush, SegmentEncoder } from './segment-encoder.js';
import { Size } from './workspace.js';

/** What one stream is compressed with. */
export interface EncoderSettings extends DeflateSettings {
  framing?: Framing;
  /** Gives a new encoder its preset dictionary. As a function, it keeps that code out of a bundle of `gzip`. */
  prime?(encoder: SegmentEncoder): void;
}

/** Compresses a whole stream. It gives the bytes of an `Encoder`, which a bundle then need not hold. */
export function encodeAll(data: Uint8Array, settings: EncoderSettings): Uint8Array {
  const { framing, prime } = settings;
  const bytes = viewOf(data);
  const encoder = new SegmentEncoder(settings);
  const pieces = framing ? [framing.header(encoder.level, encoder.strategy)] : [];
  prime?.(encoder);
  framing?.update(bytes);
  let position = 0;
  while (position + Size.Segment < bytes.length) {
    pieces.push(encoder.encode(bytes.subarray(position, (position += Size.Segment)), Flush.None).slice());
  }
  pieces.push(encoder.encode(bytes.subarray(position), Flush.Finish));
  if (framing) pieces.push(framing.trailer());
  return concatenate(pieces);
}
