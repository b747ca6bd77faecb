// The names are those of @types/pako, so that a program that was written against it still compiles.

/** Bytes. */
export type Data = Uint8Array | ArrayBuffer;

/** What the functions and `push` take. A string is text when compressing, and a character for each byte when decoding. */
export type Input = Data | ArrayLike<number> | string;

/** A result, which has a buffer of its own. */
export type Uint8ArrayReturnType = Uint8Array<ArrayBuffer>;

/** From `Z_NO_FLUSH` to `Z_TREES`. */
export type FlushValues = number;

/** From `Z_DEFAULT_STRATEGY` to `Z_FIXED`. */
export type StrategyValues = number;

/** `Z_OK`, or what went wrong. */
export type ReturnCodes = number;

/** A gzip header (RFC 1952 §2.3). As in pako, one that was read has 0 or 1 for a flag, and `null` for an absent field. */
export interface Header {
  /** Whether the data is probably text. */
  text?: boolean | undefined;
  /** The original file's time, in seconds since 1970. */
  time?: number | undefined;
  /** The system that wrote it: 3 is Unix. */
  os?: number | undefined;
  /** The extra field's bytes. In a header that was read, they are a `Uint8Array`. */
  extra?: number[] | undefined;
  /** The original file's name, in ISO-8859-1. */
  name?: string | undefined;
  /** A comment, in ISO-8859-1. */
  comment?: string | undefined;
  /** Whether the header has a CRC of its own. */
  hcrc?: boolean | undefined;
}

/** Options of the compressing functions. An invalid one is an `Error` with the message `stream error`. */
export interface DeflateFunctionOptions {
  /** From 1 (fastest) to 9 (smallest), or 0 to store. The default is 6, which -1 also means. */
  level?: number | undefined;
  /** From 9 to 15, the default, for zlib data. Negate it for raw data, or add 16 for gzip. */
  windowBits?: number | undefined;
  /** From 1 to 9. It changes nothing. */
  memLevel?: number | undefined;
  /** Only `Z_DEFLATED`. */
  method?: number | undefined;
  /** The default is `Z_DEFAULT_STRATEGY`. */
  strategy?: StrategyValues | undefined;
  /** A preset dictionary, for zlib and raw data. A string is taken as UTF-8. */
  dictionary?: Input | null | undefined;
  /** Write raw DEFLATE data. */
  raw?: boolean | undefined;
  /** Write gzip. */
  gzip?: boolean | undefined;
  /** The header's fields, for gzip. */
  header?: Header | undefined;
}

/** Options of `Deflate`. */
export interface DeflateOptions extends DeflateFunctionOptions {
  /** The length of each chunk for `onData`, but for those at a flush or at the end. The default is 16 KiB. */
  chunkSize?: number | undefined;
}

/** Options of the decoding functions. */
export interface InflateFunctionOptions {
  /** From 8 to 15 for zlib data alone. Negate it for raw data, or add 16 for gzip, or 32 for zlib or gzip: the default. */
  windowBits?: number | undefined;
  /** The preset dictionary of zlib data, or with `raw` of raw data. A string is taken as UTF-8. */
  dictionary?: Input | null | undefined;
  /** Read raw DEFLATE data. */
  raw?: boolean | undefined;
  /** Read the output as UTF-8, and give strings in place of bytes. */
  to?: 'string' | undefined;
}

/** Options of `Inflate`. */
export interface InflateOptions extends InflateFunctionOptions {
  /** The length of each chunk for `onData`, but for those at a flush or at the end. The default is 64 KiB. */
  chunkSize?: number | undefined;
}

/** Where a stream stands after the last `push`, under the names of zlib's `z_stream`. */
export interface StreamState {
  /** How many bytes of the last input were not used, since they follow the compressed data. */
  avail_in: number;
  /** How many of them were used. */
  next_in: number;
  /** How much of all input was used. */
  total_in: number;
  /** How many bytes of output there have been. */
  total_out: number;
  /** zlib's message for damaged data, or `''`. */
  msg: string;
}
