// The records of a zip archive: each one's signature, fixed length and field offsets. All numbers are little-endian.
// Section numbers are those of PKWARE's APPNOTE.TXT.

/** Stands before each entry's data (§4.3.7). The name and the extra field follow it. */
export const enum Local {
  Signature = 0x04034b50,
  Flags = 6,
  Method = 8,
  DosTime = 10,
  Crc = 14,
  CompressedSize = 18,
  Size = 22,
  NameLength = 26,
  ExtraLength = 28,
  Length = 30,
}

/** An entry of the central directory (§4.3.12). The name, the extra field and the comment follow it. */
export const enum Central {
  Signature = 0x02014b50,
  Version = 4,
  Host = 5,
  VersionNeeded = 6,
  Flags = 8,
  Method = 10,
  DosTime = 12,
  Crc = 16,
  CompressedSize = 20,
  Size = 24,
  NameLength = 28,
  ExtraLength = 30,
  CommentLength = 32,
  Disk = 34,
  ExternalAttributes = 38,
  LocalOffset = 42,
  Length = 46,
}

/** Follows the central directory (§4.3.16). The archive's comment follows it. */
export const enum End {
  Signature = 0x06054b50,
  Disk = 4,
  EntryCount = 10,
  DirectoryLength = 12,
  DirectoryOffset = 16,
  CommentLength = 20,
  Length = 22,
}

/** Stands just before the end record, and points to the Zip64 one (§4.3.15). */
export const enum Locator {
  Signature = 0x07064b50,
  EndOffset = 8,
  Length = 20,
}

/** The end record with 64-bit fields (§4.3.14). */
export const enum End64 {
  Signature = 0x06064b50,
  VersionNeeded = 14,
  Disk = 16,
  EntryCount = 32,
  DirectoryLength = 40,
  DirectoryOffset = 48,
  Length = 56,
  /** From this version on, the record goes on to say how the directory is compressed and encrypted (§7.3.4). */
  LongVersion = 62,
  Cipher = 74,
  LongLength = 76,
}

/** May end the central directory (§4.3.13). The signature's data follows it. */
export const enum Signed {
  Signature = 0x05054b50,
  DataLength = 4,
  Length = 6,
}

/**
 * May open a data descriptor: the CRC and sizes that follow the data of a streamed entry (§4.3.9).
 * It also marks the start of a split archive (§8.5.3).
 */
export const DESCRIPTOR_SIGNATURE = 0x08074b50;

/** Marks the start of an archive that was to be split, and fitted in one part (§8.5.4). */
export const UNSPLIT_SIGNATURE = 0x30304b50;

/** General purpose flags (§4.4.4). */
export const enum Flag {
  Encrypted = 1 << 0,
  HasDescriptor = 1 << 3,
  Utf8 = 1 << 11,
  EncryptedDirectory = 1 << 13,
}

export const enum Method {
  Stored = 0,
  Deflated = 8,
  Deflate64 = 9,
  /** WinZip's encryption, whose block in the extra field holds the true method. */
  Aes = 99,
}

/** The system that made an entry (§4.4.2). */
export const enum Host {
  Dos = 0,
  Unix = 3,
}

/** What a 16-bit or 32-bit field holds when its value is in a Zip64 record. */
export const enum SeeZip64 {
  Short = 0xffff,
  Long = 0xffffffff,
}

/** The most that a central record may measure with its name, extra field and comment (§4.4.10). */
export const MAX_RECORD_LENGTH = 0xffff;

export function uint16(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export function int32(bytes: Uint8Array, at: number): number {
  return uint16(bytes, at) | (uint16(bytes, at + 2) << 16);
}

export function uint32(bytes: Uint8Array, at: number): number {
  return int32(bytes, at) >>> 0;
}

/** Signed, as Java's `long` is, and rounded past 2^53. */
export function int64(bytes: Uint8Array, at: number): number {
  return int32(bytes, at + 4) * 2 ** 32 + uint32(bytes, at);
}

/** Whether `bytes` holds a whole record of this `length` with this `signature` at its start. */
export function isRecord(bytes: Uint8Array, signature: number, length = 4): boolean {
  return bytes.length >= length && int32(bytes, 0) === signature;
}
