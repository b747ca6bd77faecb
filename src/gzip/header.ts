/** The header of a gzip member (RFC 1952 §2.3). A field that is absent is `null`. */
export interface GzipHeader {
  /** The original file's name, read as ISO-8859-1, up to 64 KiB of it. It comes from the file: never trust it as a path. */
  name: string | null;
  /** The name as it was typed, on most systems: read as UTF-8 if it is valid as that, and otherwise as `name` is. */
  fileName: string | null;
  /** The comment, read as ISO-8859-1, up to 64 KiB of it. */
  comment: string | null;
  /** The extra field, without its length. */
  extra: Uint8Array | null;
  /** The original file's time, in seconds since 1970, or 0 if none was stored. */
  mtime: number;
  /** The system that wrote the member: 3 is Unix, 255 unknown. */
  os: number;
  /** The FLG byte, reserved bits included. */
  flags: number;
  /** Where the member starts in the source. */
  offset: number;
}

export const enum Gzip {
  /** ID1 and ID2, little-endian. */
  Magic = 0x8b1f,
  DeflateMethod = 8,
  /** How much of a name or comment is kept. */
  MaxTextLength = 65536,
}

/** CRC32 and ISIZE. */
export const TRAILER_LENGTH = 8;

/** The bits of FLG. */
export const enum GzipFlag {
  Text = 1,
  HeaderCrc = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
  Reserved = 0xe0,
}
