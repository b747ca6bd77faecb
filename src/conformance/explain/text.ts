// Values as a listing shows them.

/** The most bytes of one field that are shown. */
const QUOTE_LIMIT = 64;

/** Each byte as printable ASCII, so that nothing in a stream can steer a terminal. */
const ESCAPED = Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  if (character === '"' || character === '\\') return `\\${character}`;
  if (character === '\n') return '\\n';
  return character >= ' ' && character <= '~' ? character : `\\x${byte.toString(16).padStart(2, '0')}`;
});

export const QUOTED_BYTES = ESCAPED.map((escaped) => `"${escaped}"`);

export function quote(bytes: Uint8Array): string {
  const shown = Array.from(bytes.subarray(0, QUOTE_LIMIT), (byte) => ESCAPED[byte]).join('');
  return bytes.length > QUOTE_LIMIT ? `"${shown}"... (${bytes.length} bytes)` : `"${shown}"`;
}

export function hex(value: number, digits = 2): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** A stored checksum, and the computed one if that differs. */
export function checksumText(stored: number, computed: number, digits = 8): string {
  return stored === computed ? hex(stored, digits) : `${hex(stored, digits)}, but computed ${hex(computed, digits)}`;
}
