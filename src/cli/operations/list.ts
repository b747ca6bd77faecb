// `-l`.
import { CRC32 } from '../../checksum/crc32.js';
import { type ByteString, printable } from '../byte-string.js';
import { DISCARD } from '../descriptors.js';
import type { Job } from '../job.js';
import type { Verbosity } from '../options.js';
import { startDecompression, targetOf, warnOfTrailingData } from './decompress.js';
import { formatRatio, type Sizes } from './ratio.js';

const SIZE_WIDTH = 19;
const SIZES_HEADING = `${'compressed'.padStart(SIZE_WIDTH)} ${'uncompressed'.padStart(SIZE_WIDTH)}`;
const DETAILS_HEADING = 'method  crc     date  time  ';
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** One file in the table. */
interface Row extends Sizes {
  name: ByteString;
  modified: Date;
  /** Of all its members' data. */
  crc: number;
}

/** Decodes the whole file: its last four bytes give only the last member's size, modulo 4 GiB. */
export async function list(job: Job, listing: Listing): Promise<void> {
  const decompression = await startDecompression(job);
  const { path, metadata } = targetOf(job, decompression);
  const crc = new CRC32();
  const showsCrc = job.options.verbosity === 'verbose';
  const summary = await decompression.copyTo(showsCrc ? { ...DISCARD, write: (bytes) => crc.update(bytes) } : DISCARD);
  const modified = new Date(Number(metadata.mtimeNs / 1_000_000n));
  await job.print(listing.add({ ...summary, name: path, modified, crc: crc.getValue() }));
  await warnOfTrailingData(job, summary);
}

export function formatCrc(crc: number): string {
  return crc.toString(16).padStart(8, '0');
}

function formatDate(date: Date): string {
  const time = [date.getHours(), date.getMinutes()].map((part) => String(part).padStart(2, '0')).join(':');
  return `${MONTHS[date.getMonth()]} ${String(date.getDate()).padStart(2)} ${time}`;
}

/** gzip's table, column for column, since scripts cut it up. */
export class Listing {
  readonly #verbosity: Verbosity;
  readonly #totals: Sizes = { compressedSize: 0, framingSize: 0, size: 0 };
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

  #sizesLine(details: string, summary: Sizes, name: ByteString): string {
    const sizes = [summary.compressedSize, summary.size].map((size) => String(size).padStart(SIZE_WIDTH));
    return this.#line(details, `${sizes.join(' ')} ${formatRatio(summary)} ${printable(name)}`);
  }

  #line(details: string, columns: string): string {
    return `${this.#verbosity === 'verbose' ? details : ''}${columns}\n`;
  }
}
