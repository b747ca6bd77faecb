/** The CRC-32 polynomial, lowest power in the highest bit (RFC 1952 §8). */
const POLYNOMIAL = 0xedb88320;
const SLICE_COUNT = 16;

/** Entry `256 * k + byte` is what that byte adds to the CRC when `k` more bytes follow it. */
const SLICES = /* @__PURE__ */ buildSlices();

function buildSlices(): Int32Array {
  const slices = new Int32Array(256 * SLICE_COUNT);
  for (let byte = 0; byte < 256; byte++) {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    slices[byte] = remainder;
  }
  for (let i = 256; i < slices.length; i++) slices[i] = (slices[i - 256] >>> 8) ^ slices[slices[i - 256] & 0xff];
  return slices;
}

/** Takes a CRC-32, signed and 0 at first, on over one byte. */
export function crc32OfByte(crc: number, byte: number): number {
  return ~((~crc >>> 8) ^ SLICES[(~crc ^ byte) & 0xff]);
}

/** Takes a CRC-32, signed and 0 at first, on over `words[start, end)`. */
export function crc32(crc: number, words: DataView, start: number, end: number): number {
  const slices = SLICES;
  let state = ~crc;
  let position = start;
  for (const last = end - SLICE_COUNT; position <= last; position += SLICE_COUNT) {
    const a = words.getInt32(position, true) ^ state;
    const b = words.getInt32(position + 4, true);
    const c = words.getInt32(position + 8, true);
    const d = words.getInt32(position + 12, true);
    // Only `a` waits for the last pass, so it comes last.
    // prettier-ignore
    state =
      slices[0x300 + (d & 0xff)] ^ slices[0x200 + ((d >>> 8) & 0xff)] ^ slices[0x100 + ((d >>> 16) & 0xff)] ^ slices[d >>> 24] ^
      slices[0x700 + (c & 0xff)] ^ slices[0x600 + ((c >>> 8) & 0xff)] ^ slices[0x500 + ((c >>> 16) & 0xff)] ^ slices[0x400 + (c >>> 24)] ^
      slices[0xb00 + (b & 0xff)] ^ slices[0xa00 + ((b >>> 8) & 0xff)] ^ slices[0x900 + ((b >>> 16) & 0xff)] ^ slices[0x800 + (b >>> 24)] ^
      slices[0xf00 + (a & 0xff)] ^ slices[0xe00 + ((a >>> 8) & 0xff)] ^ slices[0xd00 + ((a >>> 16) & 0xff)] ^ slices[0xc00 + (a >>> 24)];
  }
  for (; position < end; position++) state = (state >>> 8) ^ slices[(state ^ words.getUint8(position)) & 0xff];
  return ~state;
}
