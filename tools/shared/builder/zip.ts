// Builds zip archives for tests, in every layout that PKWARE's APPNOTE.TXT allows. It shares no code with jinflate.
import zlib from 'node:zlib';

/** An entry to build. What is left out follows from `plain`. */
export interface EntryRecipe {
  name: string | Uint8Array;
  plain?: string | Uint8Array;
  /** The default is 8, DEFLATE. Any other method stores the data. */
  method?: number;
  /** The data as it is to stand in the archive. */
  data?: Uint8Array;
  flags?: number;
  dosTime?: number;
  extra?: Uint8Array;
  comment?: string | Uint8Array;
  /** Puts the CRC and sizes after the data, with or without a signature. */
  descriptor?: 'signed' | 'bare';
  /** Puts the sizes and the offset in Zip64 blocks. */
  zip64?: boolean;
  /** The system that made it, and its Unix mode. The default is MS-DOS. */
  host?: number;
  mode?: number;
  crc?: number;
  size?: number;
  compressedSize?: number;
}

export interface ArchiveRecipe {
  comment?: string | Uint8Array;
  /** Puts the directory's place in a Zip64 end record. */
  zip64?: boolean;
  /** How many bytes will precede the archive, for its offsets to count. */
  start?: number;
}

const SEE_ZIP64 = 0xffffffff;
const VERSION = 45;
/** 2024-02-29 13:17:02. */
const DEFAULT_DOS_TIME = 0x585d6a21;
const NOTHING = Buffer.alloc(0);

/** Little-endian numbers of `width` bytes each. */
export function numbers(width: 2 | 4 | 8, ...values: (number | bigint)[]): Buffer {
  const bytes = Buffer.alloc(width * values.length + 8);
  values.forEach((value, i) => bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)), width * i));
  return bytes.subarray(0, width * values.length);
}

/** A block of an extra field. */
export function extraBlock(tag: number, ...parts: Uint8Array[]): Buffer {
  const data = Buffer.concat(parts);
  return Buffer.concat([numbers(2, tag, data.length), data]);
}

function writeEntry(recipe: EntryRecipe, offset: number): { local: Buffer; central: Buffer } {
  const { method = 8, dosTime = DEFAULT_DOS_TIME, extra = NOTHING, descriptor, zip64 } = recipe;
  const [name, plain, comment] = [recipe.name, recipe.plain, recipe.comment].map((text) => Buffer.from(text ?? ''));
  const data = recipe.data ?? (method === 8 ? zlib.deflateRawSync(plain) : plain);
  const { crc = zlib.crc32(plain), size = plain.length, compressedSize = data.length } = recipe;
  const common = [numbers(2, VERSION, (recipe.flags ?? 0) | (descriptor ? 8 : 0), method), numbers(4, dosTime)];
  const narrow = (value: number): number => (zip64 ? SEE_ZIP64 : value);
  const widened = (...values: number[]): Buffer =>
    Buffer.concat([zip64 ? extraBlock(1, numbers(8, ...values)) : NOTHING, extra]);

  const [earlyCrc, earlyCompressedSize, earlySize] = descriptor ? [0, 0, 0] : [crc, compressedSize, size];
  const localExtra = widened(earlySize, earlyCompressedSize);
  const local = Buffer.concat([
    numbers(4, 0x04034b50),
    ...common,
    numbers(4, earlyCrc, narrow(earlyCompressedSize), narrow(earlySize)),
    numbers(2, name.length, localExtra.length),
    name,
    localExtra,
    data,
    descriptor === 'signed' ? numbers(4, 0x08074b50) : NOTHING,
    ...(descriptor ? [numbers(4, crc), numbers(zip64 ? 8 : 4, compressedSize, size)] : []),
  ]);

  const centralExtra = widened(size, compressedSize, offset);
  const central = Buffer.concat([
    numbers(4, 0x02014b50),
    numbers(2, VERSION | ((recipe.host ?? 0) << 8)),
    ...common,
    numbers(4, crc, narrow(compressedSize), narrow(size)),
    numbers(2, name.length, centralExtra.length, comment.length, 0, 0),
    numbers(4, (recipe.mode ?? 0) * 0x10000, narrow(offset)),
    name,
    centralExtra,
    comment,
  ]);
  return { local, central };
}

export function buildZip(entries: EntryRecipe[], { comment = '', zip64, start = 0 }: ArchiveRecipe = {}): Buffer {
  let offset = start;
  const written = entries.map((recipe) => {
    const entry = writeEntry(recipe, offset);
    offset += entry.local.length;
    return entry;
  });
  const directory = Buffer.concat(written.map(({ central }) => central));
  const zip64End = [
    numbers(4, 0x06064b50),
    numbers(8, 44),
    numbers(2, VERSION, VERSION, 0, 0, 0, 0),
    numbers(8, entries.length, entries.length, directory.length, offset),
    numbers(4, 0x07064b50, 0),
    numbers(8, offset + directory.length),
    numbers(4, 1),
  ];
  const count = zip64 ? 0xffff : entries.length;
  const end = [
    numbers(4, 0x06054b50, 0),
    numbers(2, count, count),
    zip64 ? numbers(4, SEE_ZIP64, SEE_ZIP64) : numbers(4, directory.length, offset),
    numbers(2, Buffer.from(comment).length),
    Buffer.from(comment),
  ];
  return Buffer.concat([...written.map(({ local }) => local), directory, ...(zip64 ? zip64End : []), ...end]);
}
