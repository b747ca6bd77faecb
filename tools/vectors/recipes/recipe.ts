import type { Verdict } from '../../../src/conformance/manifest.js';
import { DeflateBuilder } from '../../shared/builder/deflate.js';
import type { Stream } from '../../shared/builder/stream.js';

/** One vector, before any program has been run on it. */
export interface Recipe {
  name: string;
  verdict: Verdict;
  section: string;
  tests: string;
  stream: Stream;
}

export type Maker = (name: string, tests: string, stream: Stream | DeflateBuilder) => Recipe;

/** Makers of recipes whose verdict rests on one section of an RFC. The README of the vectors defines the verdicts. */
export function rfc(number: 1950 | 1951 | 1952, section: string): Record<Verdict, Maker> {
  const maker =
    (verdict: Verdict): Maker =>
    (name, tests, stream) => ({
      name,
      verdict,
      section: `RFC ${number} §${section}`,
      tests,
      stream: stream instanceof DeflateBuilder ? stream.build() : stream,
    });
  return { accept: maker('accept'), reject: maker('reject'), either: maker('either') };
}

/** Turns words into a part of a name. */
export function slug(words: string): string {
  return words.toLowerCase().replaceAll(' ', '-');
}
