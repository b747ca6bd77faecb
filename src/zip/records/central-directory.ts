import { MAX_INT } from '../../io/bytes.js';
import type { Charset } from '../../io/text/charset.js';
import { EOFException, ZipException } from '../../io/exceptions.js';
import type { Archive } from '../reading/archive.js';
import { centralHeaderError, CentralRecord } from './central-record.js';
import { type EndRecord, findEndRecord } from './end-record.js';
import { Central, isRecord } from './layout.js';

/** The JDK's limit, which is that of a Java array. */
const MAX_DIRECTORY_LENGTH = MAX_INT - 8;
const LONG_OVERFLOW = 2 ** 63;

/** The list of entries at the end of an archive. The constructor reads and checks all of it. */
export class CentralDirectory {
  readonly records: CentralRecord[] = [];
  /** The length of any data before the archive that its offsets do not count, such as a self-extractor's code. */
  readonly prefixLength: number = 0;
  /** The archive's comment, or `null` if it has none or it is not valid text. */
  readonly comment: string | null;
  #byName: Map<string, CentralRecord> | undefined;

  constructor(archive: Archive, charset: Charset) {
    const end = findEndRecord(archive);
    this.comment = end.comment.length > 0 ? charset.decodeStrict(end.comment) : null;
    // As in the JDK, an end record with nothing before it is an empty archive, whatever it says.
    if (end.position === 0) return;
    this.prefixLength = end.position - end.directoryLength - end.directoryOffset;

    // The entry count is not used: writers without Zip64 let it wrap.
    const directory = readDirectory(archive, end);
    let position = 0;
    while (position + Central.Length <= directory.length) {
      const record = new CentralRecord(directory, position, charset);
      this.records.push(record);
      position = record.end;
    }
    if (position !== directory.length) throw centralHeaderError('bad header size');
  }

  /** The last record with exactly this name. */
  find(name: string): CentralRecord | undefined {
    this.#byName ??= new Map(this.records.map((record) => [record.name(), record]));
    return this.#byName.get(name);
  }
}

function readDirectory(archive: Archive, end: EndRecord): Uint8Array {
  const { entryCount, directoryLength: length, directoryOffset } = end;
  const start = end.position - length;
  if (start < 0) throw endHeaderError('bad central directory size');
  if (directoryOffset > start || start - directoryOffset >= LONG_OVERFLOW)
    throw endHeaderError('bad central directory offset');
  if (length > MAX_DIRECTORY_LENGTH) throw endHeaderError('central directory size too large');
  if (entryCount < 0 || entryCount > length / Central.Length) throw endHeaderError('total entries count too large');
  // A wrong length must not make us load a large part of a file.
  if (length >= Central.Length && !isRecord(archive.slice(start, 4), Central.Signature)) {
    throw centralHeaderError('bad signature');
  }
  const directory = archive.slice(start, length);
  if (directory.length < length) throw new EOFException();
  return directory;
}

function endHeaderError(problem: string): ZipException {
  return new ZipException(`invalid END header (${problem})`);
}
