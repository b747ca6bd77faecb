import * as fs from 'node:fs';
import { promisify } from 'node:util';
import { type ByteString, toBuffer } from '../byte-string.js';
import { DescriptorWriter } from '../descriptors.js';
import { siblingPath } from './names.js';
import { codeOf, failureOf, onFile, OutputExists, tolerating } from '../problems.js';
import { beforeDying } from '../../node/signals.js';

/** How a file system says that it has no such feature, or that it is not for this user. */
const UNAVAILABLE = ['EPERM', 'EACCES', 'EINVAL', 'ENOSYS', 'ENOTSUP', 'EISDIR'];
const OWNER_ONLY = 0o600;
const PERMISSIONS = 0o777;

/** What an output takes over from its input. */
export type FileMetadata = Pick<fs.BigIntStats, 'mode' | 'uid' | 'gid' | 'atimeNs' | 'mtimeNs'>;

/** What is under a name, be it only a link that leads nowhere. */
export function lstatIfExists(path: ByteString): fs.BigIntStats | undefined {
  return onFile(path, () => fs.lstatSync(toBuffer(path), { bigint: true, throwIfNoEntry: false }));
}

/**
 * A time as `futimes` takes it: as a number, one before 1970 would be taken for the present. It becomes a double, which
 * holds today's times to a quarter of a microsecond, and older Nodes then cut it down to whole microseconds. So this is
 * the nearest double that lies in the right microsecond.
 */
function secondsOf(nanoseconds: bigint): string {
  const whole = Number(nanoseconds / 1_000_000_000n);
  const fraction = Number(nanoseconds % 1_000_000_000n);
  const nearest = whole + fraction / 1e9;
  const microsecondsShort = Math.trunc(fraction / 1000) - Math.trunc(((nearest - whole) * 1e9) / 1000);
  const lastPlace = 2 ** Math.floor(Math.log2(Math.abs(nearest))) * Number.EPSILON;
  return String(nearest + Math.sign(microsecondsShort) * lastPlace);
}

function setMetadata(fd: number, { mode, uid, gid, atimeNs, mtimeNs }: FileMetadata): void {
  // The group comes before the mode, so that the wrong group never has access. Only root may change the owner.
  const changes = [
    () => fs.futimesSync(fd, secondsOf(atimeNs), secondsOf(mtimeNs)),
    () => fs.fchownSync(fd, -1, Number(gid)),
    () => fs.fchmodSync(fd, Number(mode) & PERMISSIONS),
    () => fs.fchownSync(fd, Number(uid), -1),
  ];
  for (const change of changes) tolerating(UNAVAILABLE, change);
}

/** An output file that gets its name only once it is whole and on the disk: `seal`, `sync`, `takeName`, `syncFolder`. */
export class AtomicFile {
  readonly writer: DescriptorWriter;
  readonly path: ByteString;
  readonly #mayOverwrite: boolean;
  readonly #forgetSignals: () => void;
  readonly #temporaryPath: Buffer;
  #fd: number | undefined;

  constructor(path: ByteString, mayOverwrite: boolean) {
    this.#mayOverwrite = mayOverwrite;
    this.path = path;
    // It is not made from the final name, which may already be as long as a name can be.
    const unique = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
    this.#temporaryPath = toBuffer(siblingPath(path, `.jinflate-${unique}.tmp`));
    this.#forgetSignals = beforeDying(() => this.dispose());
    this.#fd = onFile(path, () => fs.openSync(this.#temporaryPath, 'wx', OWNER_ONLY));
    this.writer = new DescriptorWriter(this.#fd, path);
  }

  /** Writes what is left, and gives the file its metadata. */
  async seal(metadata: FileMetadata): Promise<void> {
    await this.writer.flush();
    onFile(this.path, () => setMetadata(this.#fd as number, metadata));
  }

  /** Waits until the file is on the disk, and closes it. */
  async sync(isInBackground: boolean): Promise<void> {
    try {
      if (isInBackground) await promisify(fs.fsync)(this.#fd as number);
      else fs.fsyncSync(this.#fd as number);
      this.#close();
    } catch (error) {
      throw failureOf(this.path, error);
    }
  }

  takeName(): void {
    onFile(this.path, () => {
      if (this.#mayOverwrite) fs.renameSync(this.#temporaryPath, toBuffer(this.path));
      else this.#takeFreeName();
    });
  }

  get folder(): ByteString {
    return siblingPath(this.path, '.');
  }

  /** Without this, a power cut could keep the input's removal and lose the output's name. */
  syncFolder(): void {
    const sync = (): void => {
      const fd = fs.openSync(toBuffer(this.folder), 'r');
      try {
        fs.fsyncSync(fd);
      } finally {
        fs.closeSync(fd);
      }
    };
    onFile(this.path, () => tolerating(UNAVAILABLE, sync));
  }

  /** Removes what is under the temporary name. It must be called, after `takeName` too, and never throws. */
  dispose(): void {
    this.#forgetSignals();
    for (const step of [() => this.#close(), () => fs.unlinkSync(this.#temporaryPath)]) {
      try {
        step();
      } catch {
        // The name is gone already, or the fault that led here is the one to report.
      }
    }
  }

  #close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) fs.closeSync(fd);
  }

  /** Unlike `rename`, `link` fails if the name is taken, even by a file that came a moment ago. */
  #takeFreeName(): void {
    const path = toBuffer(this.path);
    try {
      if (tolerating(UNAVAILABLE, () => fs.linkSync(this.#temporaryPath, path))) {
        return fs.unlinkSync(this.#temporaryPath);
      }
    } catch (error) {
      throw codeOf(error) === 'EEXIST' ? new OutputExists(this.path) : error;
    }
    // A file system without hard links, such as FAT, leaves no better way than to look first.
    if (lstatIfExists(this.path)) throw new OutputExists(this.path);
    fs.renameSync(this.#temporaryPath, path);
  }
}
