import { Gzip, GzipFlag } from '../../gzip/header.js';

/** bgzip's header (the SAM specification, §4.1), whose one subfield gives the member's length less 1. */
const enum Header {
  Start = Gzip.Magic | (Gzip.DeflateMethod << 16) | (GzipFlag.Extra << 24),
  SubfieldAt = 12,
  /** `BC`, and a length of 2. */
  Subfield = 0x00024342,
  MemberLengthAt = 16,
  Length = 18,
}

/** The size of output that a BGZF file states, or 0 for any other data. To know it saves copying all of the output. */
export function bgzfSize(data: Uint8Array): number {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  let size = 0;
  for (let at = 0; at < data.length;) {
    if (at + Header.Length > data.length || view.getInt32(at, true) !== Header.Start) return 0;
    if (view.getInt32(at + Header.SubfieldAt, true) !== Header.Subfield) return 0;
    at += Math.max(view.getUint16(at + Header.MemberLengthAt, true) + 1, Header.Length);
    if (at > data.length) return 0;
    size += view.getUint32(at - 4, true);
  }
  return size;
}
