// The arguments of the inflating streams, whose constructors let some be left out before the options.
import { requireNonNull } from '../io/arguments.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import type { Given } from '../io/options.js';
import type { Inflater, InflaterOptions } from './inflater.js';

/** `(size?, options?)` */
export function splitSize<Options extends object>(
  first: number | Options | undefined,
  second: Options | undefined,
): [size: number | undefined, options: Options | undefined] {
  return typeof first === 'object' ? [undefined, first ?? second] : [first, second];
}

/** `(inflater?, options?)`. An inflater has its own `tail`, so the options may then have none. */
export function splitInflater<Options extends Given<InflaterOptions>>(
  first: Inflater | Options | undefined,
  second: Options | undefined,
): [inflater: Inflater | undefined, options: Options | undefined] {
  if (first === undefined) return [undefined, second];
  if (typeof requireNonNull(first) !== 'object') throw new TypeError('Expected an Inflater or options');
  if (!('inflate' in first)) return [undefined, second ?? first];
  if (second?.tail != null) {
    throw new IllegalArgumentException('tail belongs to the Inflater: give it to its constructor');
  }
  return [first, second];
}
