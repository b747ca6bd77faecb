// What `-l` and `--members` print.
import { type ByteString, decodeUtf8, printable } from '../byte-string.js';
import type { Member, Summary } from './decompression.js';
import type { Verbosity } from '../options.js';

const SIZE_WIDTH = 19;
const SIZES_HEADING = `${'compressed'.padStart(SIZE_WIDTH)} ${'uncompressed'.padStart(SIZE_WIDTH)}`;
const DETAILS_HEADING = 'method  crc     date  time  ';
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** One file in the table. */
export interface Row extends Summary {
  name: ByteString;
  modified: Date;
  /** Of all its members' data. */
  crc: number;
}

/** The space saved, as gzip gives it: headers and trailers are left out. */
export function formatRatio({ compressedSize, framingSize, size }: Summary): string {
  const percent = size === 0 ? 0 : (100 * (size - compressedSize + framingSize)) / size;
  // C's printf rounds an exact tie to the even digit, and `toFixed` away from zero. Only x.25 tells them apart.
  const rounded = Math.abs(percent % 1) === 0.25 ? Math.trunc(percent * 10) / 10 : percent;
  return `${rounded.toFixed(1).padStart(5)}%`;
}

function formatCrc(crc: number): string {
  return crc.toString(16).padStart(8, '0');
}

function formatDate(date: Date): string {
  const time = [date.getHours(), date.getMinutes()].map((part) => String(part).padStart(2, '0')).join(':');
  return `${MONTHS[date.getMonth()]} ${String(date.getDate()).padStart(2)} ${time}`;
}

/** gzip's table, column for column, since scripts cut it up. */
export class Listing {
  readonly #verbosity: Verbosity;
  readonly #totals: Summary = { compressedSize: 0, framingSize: 0, size: 0 };
  #isEmpty = true;

  constructor(verbosity: Verbosity) {
    this.#verbosity = verbosity;
  }

  /** The line for one more file, after the heading if it is the first. */
  add(row: Row): string {
    const hasHeading = this.#isEmpty && this.#verbosity !== 'quiet';
    const heading = hasHeading ? this.#line(DETAILS_HEADING, `${SIZES_HEADING}  ratio uncompressed_name`) : '';
    this.#isEmpty = false;
    this.#totals.compressedSize += row.compressedSize;
    this.#totals.size += row.size;
    // gzip's ratio of the totals leaves out the framing of the last file only.
    this.#totals.framingSize = row.framingSize;
    return heading + this.#sizesLine(`defla ${formatCrc(row.crc)} ${formatDate(row.modified)} `, row, row.name);
  }

  totals(): string {
    if (this.#verbosity === 'quiet' || this.#totals.size === 0) return '';
    return this.#sizesLine(' '.repeat(DETAILS_HEADING.length), this.#totals, '(totals)');
  }

  #sizesLine(details: string, summary: Summary, name: ByteString): string {
    const sizes = [summary.compressedSize, summary.size].map((size) => String(size).padStart(SIZE_WIDTH));
    return this.#line(details, `${sizes.join(' ')} ${formatRatio(summary)} ${printable(name)}`);
  }

  #line(details: string, columns: string): string {
    return `${this.#verbosity === 'verbose' ? details : ''}${columns}\n`;
  }
}

/** One line of JSON. It is all ASCII, so that no stored text can steer a terminal. */
export function memberLine(file: ByteString, { header, compressedSize, size, crc }: Member): string {
  const { offset, name, comment, extra, mtime, os, flags } = header;
  const json = JSON.stringify({
    file: decodeUtf8(file),
    offset,
    compressedSize,
    size,
    crc: formatCrc(crc),
    header: { name, comment, extra: extra && Buffer.from(extra).toString('hex'), mtime, os, flags },
  });
  return `${json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}
