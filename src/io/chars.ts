/** What stands for malformed input. */
export const REPLACEMENT = '\ufffd';

/** Engines limit the number of arguments in a call, the strictest to 65,535. */
const MAX_ARGUMENTS = 8192;

/** The string of these UTF-16 code units. Bytes are thereby read as ISO-8859-1. */
export function stringOf(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < units.length; start += MAX_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(start, start + MAX_ARGUMENTS)) as string;
  }
  return text;
}
