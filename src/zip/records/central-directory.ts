import { concatenate, MAX_INT, NO_BYTES } from '../../io/bytes.js';
import { EOFException, IOException, ZipException } from '../../io/exceptions.js';
import { NameMap } from '../name-map.js';
import {
  centralHeaderError,
  type CentralRecord,
  centralRecordLength,
  encryptedDirectoryError,
  overlapError,
  parseCentralRecord,
  splitError,
} from './central-record.js';
import { type EndRecord, findEndRecord, prefixLengthOf } from './end-record.js';
import { isReadable, unreadableError } from './entry-checks.js';
import { decodeText } from './entry-text.js';
import { Tag } from './extra-field.js';
import { Central, End, Flag, int32, isRecord, Local, SeeZip64, Signed, uint16 } from './layout.js';
import type { RangeParser } from './parsers.js';
import { type Rules, UNZIP_RULES, unzipHint } from './rules.js';

/** The JDK's limit, which is that of a Java array. */
const MAX_DIRECTORY_LENGTH = MAX_INT - 8;
const LONG_OVERFLOW = 2 ** 63;
/** The directory is read this much at a time, so that a wrong length cannot make us load a large part of a file. */
const PIECE_LENGTH = 2 ** 16;

/** The list of entries at the end of an archive. It holds none of the archive's own memory. */
export class CentralDirectory {
  private byName: NameMap<CentralRecord> | undefined;

  constructor(
    readonly records: readonly CentralRecord[],
    /** The archive's comment, or `null` if it has none or it is not valid text. */
    readonly comment: string | null,
  ) {}

  /** The last record with exactly this name. */
  find(name: string): CentralRecord | undefined {
    if (!this.byName) {
      this.byName = new NameMap();
      for (const record of this.records) this.byName.set(record.name, record);
    }
    return this.byName.get(name);
  }

  /** As {@link find}, but a folder's name may lack its slash. */
  findFileOrFolder(name: string): CentralRecord | undefined {
    return this.find(name) ?? (name.endsWith('/') ? undefined : this.find(`${name}/`));
  }
}

/** Finds, reads and checks the directory of an archive of `size` bytes. */
export function* readDirectory(size: number, rules: Rules): RangeParser<CentralDirectory> {
  try {
    return yield* parseDirectory(size, rules);
  } catch (error) {
    if (error instanceof IOException && !rules.isUnzip) yield* explainRefusal(error, size, rules);
    throw error;
  }
}

/** The JDK's message stays, so the cause says what the file is. To know that takes reading it as unzip does. */
function* explainRefusal(refusal: IOException, size: number, { charset }: Rules): RangeParser<void> {
  try {
    const { records } = yield* parseDirectory(size, { ...UNZIP_RULES, charset });
    const unreadable = records.find((record) => !isReadable(record));
    if (unreadable) {
      const cause = unreadableError(unreadable);
      if (records.some((record) => isReadable(record) && record.size > 0))
        cause.message += ": rules: 'unzip' would read the others";
      refusal.cause = cause;
    }
    refusal.cause ??= unzipHint(
      'Other data precedes or follows the archive or ends its directory, or its comment is cut short',
    );
  } catch (error) {
    if ((error as Error).message !== refusal.message) refusal.cause = error;
  }
}

function* parseDirectory(size: number, rules: Rules): RangeParser<CentralDirectory> {
  const end = yield* findEndRecord(size, rules);
  const comment = end.comment.length > 0 ? decodeText(end.comment, 0, NO_BYTES, Tag.UnicodeComment, rules) : null;
  // To the JDK, an end record with nothing before it is an empty archive, whatever it says.
  if (end.position === 0 && !rules.isUnzip) return new CentralDirectory([], comment);
  if (rules.isUnzip && end.disk > 0 && prefixLengthOf(end) < 0) throw splitError();

  let records;
  try {
    records = yield* readRecords(end, rules);
  } catch (error) {
    throw rules.isUnzip && (end.isEncrypted || (yield* startsMasked())) ? encryptedDirectoryError() : error;
  }
  const prefixLength = prefixLengthOf(end);
  for (const record of records) {
    // A zero that was worked out from 64-bit fields may be a double, and to store one makes V8 rebuild every record.
    if (prefixLength > 0) record.position += prefixLength;
    record.isInOtherPart = record.disk < end.disk;
  }
  if (rules.isUnzip) yield* checkWhole(end, records);
  setLimits(records, rules.isUnzip ? end.position - end.directoryLength : size, rules);
  return new CentralDirectory(records, comment);
}

/** Whether the first local header says that the directory is encrypted. */
function* startsMasked(): RangeParser<boolean> {
  const header = yield { position: 0, length: Local.Length };
  const mask = Flag.Encrypted | Flag.EncryptedDirectory;
  return isRecord(header, Local.Signature, Local.Length) && (uint16(header, Local.Flags) & mask) === mask;
}

function* readRecords(end: EndRecord, rules: Rules): RangeParser<CentralRecord[]> {
  const { entryCount, directoryLength: length, position: runEnd } = end;
  const start = runEnd - length;
  const prefixLength = prefixLengthOf(end);
  if (start < 0) throw endHeaderError('bad central directory size');
  if (prefixLength < 0 || prefixLength >= LONG_OVERFLOW) throw endHeaderError('bad central directory offset');
  if (length > MAX_DIRECTORY_LENGTH) throw endHeaderError('central directory size too large');
  if (entryCount < 0 || entryCount > length / Central.Length) throw endHeaderError('total entries count too large');

  // The entry count does not end the loop: writers without Zip64 let it wrap.
  const records: CentralRecord[] = [];
  let bytes: Uint8Array = NO_BYTES;
  let at = 0;
  for (let loaded = 0; loaded < length;) {
    const wanted = Math.min(length - loaded, PIECE_LENGTH);
    const piece = yield { position: start + loaded, length: wanted, runEnd };
    if (piece.length < wanted) throw new EOFException();
    loaded += wanted;
    bytes = concatenate([bytes.subarray(at), piece]);
    for (at = 0; at + Signed.Length <= bytes.length;) {
      if (int32(bytes, at) === Signed.Signature && rules.isUnzip) {
        const left = length - loaded + bytes.length - at;
        if (left === Signed.Length + uint16(bytes, at + Signed.DataLength)) return records;
      }
      if (at + Central.Length > bytes.length) break;
      const next = at + centralRecordLength(bytes, at);
      const goesOn = next > bytes.length && loaded < length && int32(bytes, at) === Central.Signature;
      if (goesOn) break;
      records.push(parseCentralRecord(bytes, at, loaded - bytes.length + at, records.length, rules));
      at = next;
    }
  }
  if (at !== bytes.length) throw centralHeaderError('bad header size');
  return records;
}

function* checkWhole(end: EndRecord, records: CentralRecord[]): RangeParser<void> {
  if (records.some((record) => record.isInOtherPart)) throw splitError();
  const { entryCount } = end;
  if (
    ![records.length, records.length & SeeZip64.Short, Math.min(records.length, SeeZip64.Short)].includes(entryCount)
  ) {
    throw new ZipException(
      `The zip archive is damaged: its directory has ${records.length} entries, not ${entryCount}`,
    );
  }
  // If an archive that holds another is cut short, the last end record may be the inner one's. What precedes that one
  // is then no program, nor a whole archive that it was joined to, but the start of the outer.
  const prefixLength = prefixLengthOf(end);
  if (prefixLength === 0 || !isRecord(yield { position: 0, length: 4 }, Local.Signature)) return;
  if (isRecord(yield { position: Math.max(prefixLength - End.Length, 0), length: 4 }, End.Signature)) return;
  throw new ZipException('The zip archive is cut short or damaged: its last end record does not fit its start');
}

/** Gives each entry the bytes up to the next one in the file, and the last those up to `end`. */
function setLimits(records: CentralRecord[], end: number, rules: Rules): void {
  const inFileOrder = [...records].sort((a, b) => a.position - b.position);
  inFileOrder.forEach((record, i) => {
    const next: CentralRecord | undefined = inFileOrder[i + 1];
    record.limit = Math.min(next?.position ?? end, end);
    const overlaps = record.position + Local.Length + record.compressedSize > record.limit;
    if (overlaps && (next ? rules.refusesOverlap : rules.isUnzip)) throw overlapError(record);
  });
}

function endHeaderError(problem: string): ZipException {
  return new ZipException(`invalid END header (${problem})`);
}
