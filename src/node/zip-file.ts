import { fstatSync, unlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type BinaryData, type ByteArray, viewOf } from '../io/bytes.js';
import { Archive } from '../zip/reading/archive.js';
import type { ZipFileOptions } from '../zip/reading/options.js';
import { checkMode, ZipFile as PortableZipFile } from '../zip/reading/zip-file.js';
import { BY_POSITION, isUrl, OpenFile } from './file-system.js';
import { readAtSync } from './read-at.js';
import { systemCall } from './system-calls.js';

const CHUNK_SIZE = 65536;

/** An archive in a file. Each read names its position, so the entries' streams can share one descriptor. */
class FileArchive extends Archive {
  readonly #file: OpenFile;

  constructor(path: string | URL) {
    const file = new OpenFile(path, BY_POSITION);
    const { size } = systemCall(() => fstatSync(file.fd));
    super(typeof path === 'string' ? path : fileURLToPath(path), size, CHUNK_SIZE);
    this.#file = file;
  }

  override slice(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(this.clip(position, length));
    return bytes.subarray(0, this.read(position, bytes, 0, bytes.length));
  }

  override read(position: number, b: ByteArray, off: number, len: number): number {
    const bytes = viewOf(b, off, this.clip(position, len));
    return systemCall(() => readAtSync(this.#file.fd, bytes, position));
  }

  override close(): void {
    super.close();
    this.#file.close();
  }
}

/**
 * The `ZipFile` of `jinflate`, which here also takes a path. It then reads only the directory and the entries that are
 * asked for, and holds a file descriptor until it is closed.
 */
export class ZipFile extends PortableZipFile {
  /**
   * Opens a path, or takes bytes. `charset` is for names and comments that are not flagged as UTF-8.
   * @throws FileNotFoundException if the file cannot be opened, or ZipException if its directory is damaged.
   */
  constructor(source: string | URL | BinaryData, charset?: string, options?: ZipFileOptions);
  constructor(source: string | URL | BinaryData, options: ZipFileOptions);
  /** `mode` is `OPEN_READ`, or `OPEN_READ | OPEN_DELETE` to delete the file once it is open. */
  constructor(path: string | URL, mode: number | undefined, charset?: string, options?: ZipFileOptions);
  constructor(source: string | URL | BinaryData, mode: number, options: ZipFileOptions);
  constructor(source: string | URL | BinaryData, ...rest: (number | string | ZipFileOptions | undefined)[]) {
    // A leading `undefined` may stand for the mode or for the charset: what follows it is sorted out alike.
    const hasModeSlot = typeof rest[0] === 'number' || rest[0] === undefined;
    const deletes = checkMode(hasModeSlot ? (rest.shift() as number | undefined) : undefined) !== ZipFile.OPEN_READ;
    const isPath = typeof source === 'string' || isUrl(source);
    super(isPath ? new FileArchive(source) : source, ...(rest as [string?, ZipFileOptions?]));
    if (!isPath || !deletes) return;
    try {
      systemCall(() => unlinkSync(source));
    } catch (error) {
      super.close();
      throw error;
    }
  }
}
