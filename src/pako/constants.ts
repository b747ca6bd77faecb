// zlib's constants: flush modes, statuses, levels, strategies and the rest.

/** More input follows. */
export const Z_NO_FLUSH = 0;
/** The same as `Z_SYNC_FLUSH` here. */
export const Z_PARTIAL_FLUSH = 1;
/** Give all output for the input so far. */
export const Z_SYNC_FLUSH = 2;
/** The same, and let no later match reach back past this point. */
export const Z_FULL_FLUSH = 3;
/** This is the last input. */
export const Z_FINISH = 4;
/** The same as `Z_SYNC_FLUSH` here. */
export const Z_BLOCK = 5;
/** The same as `Z_SYNC_FLUSH` when decoding, and an error when compressing. */
export const Z_TREES = 6;

/** Success. */
export const Z_OK = 0;
/** zlib's status for the end of the data, which is reported as `Z_OK`. */
export const Z_STREAM_END = 1;
/** The dictionary is missing or wrong. */
export const Z_NEED_DICT = 2;
/** zlib's status for a file error, which is never reported. */
export const Z_ERRNO = -1;
/** The flush mode is invalid. */
export const Z_STREAM_ERROR = -2;
/** The data is damaged. */
export const Z_DATA_ERROR = -3;
/** zlib's status for a lack of memory, which is never reported. */
export const Z_MEM_ERROR = -4;
/** The data is cut short. */
export const Z_BUF_ERROR = -5;

/** The level that only stores. */
export const Z_NO_COMPRESSION = 0;
/** The fastest level. */
export const Z_BEST_SPEED = 1;
/** The level with the smallest output. */
export const Z_BEST_COMPRESSION = 9;
/** Level 6. */
export const Z_DEFAULT_COMPRESSION = -1;

/** The strategy that prefers literals to short matches. */
export const Z_FILTERED = 1;
/** The strategy with no matches. */
export const Z_HUFFMAN_ONLY = 2;
/** The strategy with matches at distance 1 only. */
export const Z_RLE = 3;
/** The strategy with no dynamic block. */
export const Z_FIXED = 4;
/** The usual strategy. */
export const Z_DEFAULT_STRATEGY = 0;

/** zlib's type for binary data, which is never reported. */
export const Z_BINARY = 0;
/** Its type for text. */
export const Z_TEXT = 1;
/** Its type for data that it has not judged. */
export const Z_UNKNOWN = 2;
/** The only `method`. */
export const Z_DEFLATED = 8;
