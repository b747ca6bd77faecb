// The ordinary decoders, in the forms that can hand their work over and take it back.
import { GuessedRawDecoder } from '../../codec/formats.js';
import type { Format } from '../../format/names.js';
import { GzipDecoder } from '../../gzip/gzip-decoder.js';
import { GzipFlag } from '../../gzip/header.js';
import { CheckpointDecoder } from '../../inflate/core/checkpoint-decoder.js';
import type { DecodeOptions } from '../../inflate/options.js';
import {
  checkpointOf,
  type FormatCheckpoint,
  type ResumableDecoder,
  ResumableStreamDecoder,
} from '../../inflate/resumable-decoder.js';
import type { Given } from '../../io/options.js';

export type Judge = Omit<ResumableDecoder, 'stopsAtBlockEnd'>;

export function newJudge(format: Format, options: Given<DecodeOptions>, from?: FormatCheckpoint): Judge {
  if (format === 'gzip') return new GzipDecoder(options, GzipFlag.Reserved, from);
  return new ResumableStreamDecoder(format, options, from);
}

/** It keeps its work for as long as the input could be text, which it would have to refuse. */
export class GuessedRawJudge extends GuessedRawDecoder implements Judge {
  readonly #body: CheckpointDecoder;

  constructor(options: Given<DecodeOptions>, body = new CheckpointDecoder()) {
    super(options, body);
    this.#body = body;
  }

  get isInBody(): boolean {
    return this.#body.isUnderWay && !this.isText;
  }

  /** Raw data has no use for a checksum or a size. */
  checkpoint(): FormatCheckpoint {
    return checkpointOf(this.#body, this.offset, 0, 0);
  }
}
