/** Makes an input shorter, and then plainer. It yields each candidate, and is told whether that still fails. */
export function* shrink(input: Uint8Array): Generator<Uint8Array, void, boolean> {
  let best = input;
  function* improve(start: number, length: number, replacement: number[]): Generator<Uint8Array, boolean, boolean> {
    const candidate = Buffer.concat([best.subarray(0, start), Buffer.from(replacement), best.subarray(start + length)]);
    const fails = yield candidate;
    if (fails) best = candidate;
    return fails;
  }

  for (let before; before !== best;) {
    before = best;
    for (let length = best.length; length > 0; length >>= 1) {
      for (let start = 0; start < best.length;) if (!(yield* improve(start, length, []))) start += length;
    }
    for (let i = 0; i < best.length; i++) if (best[i] !== 0) yield* improve(i, 1, [0]);
  }
}
