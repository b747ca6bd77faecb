/** Makes an input shorter, and then plainer, for as long as it `stillFails`. */
export function shrink(input: Uint8Array, stillFails: (candidate: Uint8Array) => boolean): Uint8Array {
  let best = input;
  const improve = (start: number, length: number, replacement: number[]): boolean => {
    const candidate = Buffer.concat([best.subarray(0, start), Buffer.from(replacement), best.subarray(start + length)]);
    const fails = stillFails(candidate);
    if (fails) best = candidate;
    return fails;
  };

  for (let before; before !== best;) {
    before = best;
    for (let length = best.length; length > 0; length >>= 1) {
      for (let start = 0; start < best.length;) if (!improve(start, length, [])) start += length;
    }
    for (let i = 0; i < best.length; i++) if (best[i] !== 0) improve(i, 1, [0]);
  }
  return best;
}
