// Where a fault is put. Each is built twice: alone, and deep inside other data, where a decoder's fast loop meets it.
// Valid data follows the fault, so that a decoder which passes over it comes to a clean end.
import { deflate, type DeflateBuilder, type DynamicOptions, LAST } from '../../shared/builder/deflate.js';
import type { Maker, Recipe } from './recipe.js';

/** Adds whole blocks, none of them the last. `margin` is the number of literals to put on each side of the fault. */
export type Fault = (builder: DeflateBuilder, margin: number) => DeflateBuilder;

export function twice(make: Maker, name: string, tests: string, fault: Fault): Recipe[] {
  const deep = fault(deflate().fixed().growTo(400).end(), 150).fixed(LAST);
  return [
    make(name, tests, fault(deflate(), 1).fixed(LAST).end()),
    make(`${name}-deep`, `${tests}, deep in the data`, deep.growTo(deep.size + 400).end()),
  ];
}

/** A fault among the symbols of a block: a dynamic one if its codes are given, or else a fixed one. */
export const inBlock =
  (fault: (builder: DeflateBuilder) => DeflateBuilder, codes?: DynamicOptions): Fault =>
  (builder, margin) =>
    fault((codes ? builder.dynamic(codes) : builder.fixed()).noise(margin))
      .noise(margin)
      .end();
