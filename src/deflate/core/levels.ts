/** zlib's strategies. `Deflater` has the first three. */
export const enum Strategy {
  Default,
  /** Short matches are passed over. */
  Filtered,
  /** No matches at all. */
  HuffmanOnly,
  /** Matches at distance 1 only. */
  Rle,
  /** No dynamic block. */
  Fixed,
}

export const enum Level {
  Stored = 0,
  /** Up to here the parser is greedy, and from the next level on lazy. */
  LastGreedy = 3,
  Default = 6,
  Best = 9,
}

/** For each level, how many links are followed in search of a match. */
export const DEPTHS = [0, 1, 2, 4, 4, 8, 16, 32, 80, 300];

/** Whether `value` is a level, or -1 for the default. */
export function isLevel(value: number): boolean {
  return Number.isInteger(value) && value >= -1 && value <= Level.Best;
}

export function isStrategy(value: number, last: Strategy): boolean {
  return Number.isInteger(value) && value >= 0 && value <= last;
}

/** Whether a strategy searches the hash chains for its matches. */
export function usesChains(strategy: Strategy): boolean {
  return strategy !== Strategy.HuffmanOnly && strategy !== Strategy.Rle;
}

/** The level that -1 stands for, or any other as it is. */
export function resolveLevel(level: number): number {
  return level < 0 ? Level.Default : level;
}
