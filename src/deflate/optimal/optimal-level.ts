import { IllegalArgumentException } from '../../io/exceptions.js';
import { Level, Strategy } from '../core/levels.js';
import type { DeflateSettings, SegmentEncoder } from '../core/segment-encoder.js';
import { OptimalParser } from './optimal-parser.js';

export const MAX_PASSES = 1000;

/** Made when a segment first needs it. */
let shared: OptimalParser | undefined;

function parser(): OptimalParser {
  return (shared ??= new OptimalParser());
}

/** The `level` that {@link optimal} returns. */
export class OptimalLevel {
  /** How often each block's parse is priced again. */
  readonly passes: number;
  /** Keeps a plain `{ passes }` from passing for one in TypeScript. */
  declare private readonly brand: never;

  /** @internal */
  constructor(passes: number) {
    this.passes = passes;
    Object.freeze(this);
  }

  /** @internal The settings at this level. */
  applyTo(settings: Omit<DeflateSettings, 'level'>): DeflateSettings {
    if (settings.strategy !== Strategy.Default) throw new TypeError('optimal() takes only the default strategy');
    return { ...settings, level: Level.Best, parser: this };
  }

  /** @internal */
  parse(encoder: SegmentEncoder): void {
    parser().parse(encoder, this.passes);
  }

  /** @internal */
  buildCodes(this: void, counts: Int32Array, lengths: Uint8Array): void {
    parser().fitter.fit(counts, lengths);
  }
}

/**
 * The level with the smallest output, for every compressing call outside the Java classes: `gzip(data, { level: optimal() })`.
 * `passes`, from 1 to 1,000, is how often each block's parse is priced again. 15 is zopfli's default.
 */
export function optimal(passes?: number | null): OptimalLevel {
  passes ??= 2;
  if (!Number.isInteger(passes) || passes < 1 || passes > MAX_PASSES) {
    throw new IllegalArgumentException(`passes must be an integer from 1 to ${MAX_PASSES}`);
  }
  return new OptimalLevel(passes);
}
