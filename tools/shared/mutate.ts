import type { Random } from './random.js';

/** Values at the edges of a field's range. */
const EDGE_BYTES = [0, 1, 0x7f, 0x80, 0xfe, 0xff];

/** A copy of `data` with one fault, of the kinds that files suffer and the kinds that upset parsers. */
export function mutate(random: Random, data: Uint8Array): Buffer {
  if (data.length === 0) return random.bytes(random.size(8));
  // Structure is densest at the two ends.
  const near = random.size(data.length);
  const at = random.pick([near - 1, data.length - near, random.below(data.length), random.below(data.length)]);
  const splice = (removed: number, inserted: Uint8Array): Buffer =>
    Buffer.concat([data.subarray(0, at), inserted, data.subarray(at + removed)]);
  const flipBit = (): Buffer => splice(1, Buffer.of(data[at] ^ (1 << random.below(8))));
  const width = random.size(8);
  return random.pick([
    flipBit,
    flipBit,
    flipBit,
    () => splice(1, Buffer.of(data[at] + random.pick([-1, 1]))),
    () => splice(width, random.bytes(width)),
    () => splice(width, Buffer.alloc(width, random.pick(EDGE_BYTES))),
    () => splice(0, random.bytes(width)),
    () => splice(0, data.subarray(random.below(data.length)).subarray(0, random.size(256))),
    () => splice(width, Buffer.alloc(0)),
    () => splice(data.length, Buffer.alloc(0)),
  ])();
}
