import { type ByteString, printable } from './byte-string.js';

/** Work that is over sooner shows no bar. */
const DELAY_MS = 500;
const REDRAW_INTERVAL_MS = 100;
const BAR_WIDTH = 20;
const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];
const ERASE_TO_END_OF_LINE = '\x1b[K';

/** Where a bar is drawn. */
export interface Screen {
  /** Its width, or `undefined` if no bar may be drawn now. */
  columns(): number | undefined;
  print(text: string): Promise<void>;
}

function formatSize(bytes: number): string {
  const unit = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), UNITS.length - 1);
  return `${(bytes / 1024 ** unit).toFixed(unit === 0 ? 0 : 1)} ${UNITS[unit]}`;
}

/** As much of the start of `text` as is sure to fit: any character beyond ASCII may take two columns. */
function clip(text: string, columns: number): string {
  let columnsLeft = columns;
  return [...text].filter((character) => (columnsLeft -= character <= '~' ? 1 : 2) >= 0).join('');
}

/** Shows how much of one input has been read, on one line that it takes away again. */
export class ProgressBar {
  readonly #screen: Screen;
  readonly #name: ByteString;
  readonly #total: number;
  readonly #startTime = performance.now();
  #nextDrawTime = this.#startTime + DELAY_MS;
  #isShown = false;

  /** `total` is 0 if it is not known, as for a pipe. */
  constructor(screen: Screen, name: ByteString, total: number) {
    this.#screen = screen;
    this.#name = name;
    this.#total = total;
  }

  async update(done: number): Promise<void> {
    const now = performance.now();
    if (now < this.#nextDrawTime) return;
    const columns = this.#screen.columns();
    this.#nextDrawTime = columns === undefined ? Infinity : now + REDRAW_INTERVAL_MS;
    if (columns === undefined) return;
    const rate = formatSize((1000 * done) / (now - this.#startTime));
    const line = `${this.#gauge(done)}${formatSize(done)}, ${rate}/s  ${printable(this.#name)}`;
    // A line that reaches the last column would wrap, and could not be drawn over.
    await this.#screen.print(`\r${clip(line, columns - 1)}${ERASE_TO_END_OF_LINE}`);
    this.#isShown = true;
  }

  async clear(): Promise<void> {
    if (this.#isShown) await this.#screen.print(`\r${ERASE_TO_END_OF_LINE}`);
    this.#isShown = false;
  }

  #gauge(done: number): string {
    if (this.#total === 0) return '';
    const share = Math.min(done / this.#total, 1);
    const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    return `[${bar}] ${String(Math.floor(share * 100)).padStart(3)}%  `;
  }
}
