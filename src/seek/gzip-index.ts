import { toBytes } from '../io/arguments.js';
import type { BinaryData, ResultBytes } from '../io/bytes.js';
import { readSavedIndex, writeSavedIndex } from './saved-index.js';
import { Start, type StretchTable } from './stretch.js';

/** @internal The key under which a `SeekableGzip` finds an index's table. */
export const stretchTable = /* @__PURE__ */ Symbol('stretchTable');

/** The points of one gzip file at which decoding can start, and the CRCs that prove what is read from there. */
export class GzipIndex {
  /** The length of the decoded data. */
  readonly size: number;
  /** The length of the gzip file. */
  readonly compressedSize: number;
  /** The points' offsets in the decoded data, rising from 0. They are where a job is best split. */
  readonly positions: readonly number[];
  readonly #table: StretchTable;

  /** @internal */
  constructor(table: StretchTable) {
    if (!table?.stretches) throw new TypeError('A GzipIndex comes from buildGzipIndex() or GzipIndex.fromBytes()');
    this.#table = table;
    this.size = table.size;
    this.compressedSize = table.compressedSize;
    this.positions = table.stretches.filter(({ start }) => start !== Start.Continued).map(({ position }) => position);
  }

  /**
   * Reads what {@link toBytes} gave, in this release or an earlier one.
   * @throws ZipException if it is no index, or is cut short, damaged or of a newer format.
   */
  static fromBytes(bytes: BinaryData): GzipIndex {
    return new GzipIndex(readSavedIndex(toBytes(bytes)));
  }

  /** The index in its saved form. */
  toBytes(): ResultBytes {
    return writeSavedIndex(this.#table);
  }

  /** @internal */
  get [stretchTable](): StretchTable {
    return this.#table;
  }
}
