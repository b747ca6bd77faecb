/**
 * Cuts out of an extra field the subfields whose id matches. Each has two bytes of id and two of length, and then its
 * data (RFC 1952 §2.3.1.1).
 */
export function withoutSubfields(extra: Uint8Array, ids: RegExp): Uint8Array {
  let end = 0;
  let isKept = true;
  return extra.filter((byte, at) => {
    if (at === end) {
      // A stub too short for a length makes `end` NaN, and stays.
      end += 4 + extra[at + 2] + 256 * extra[at + 3];
      isKept = !(end && ids.test(String.fromCharCode(byte, extra[at + 1])));
    }
    return isKept;
  });
}
