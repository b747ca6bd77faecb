// Walks the members of a file in constant memory. This is the only part of the page that uses jinflate.
import { AsyncGZIPInputStream, CRC32, EOFException, type GzipHeader, ZipException } from 'jinflate';
import { ChunkedFile } from './chunked-file.js';
import * as found from './findings.js';

export interface Member {
  /** Counted from 1. */
  number: number;
  header: GzipHeader;
  /** Where it starts, and where it ends or could no longer be read. */
  start: number;
  end: number;
  /** Decoded bytes. */
  size: number;
  state: 'CRC ok' | 'wrong CRC' | 'wrong length' | 'damaged' | 'cut short';
}

export interface Report {
  /** The first members, and the first of those that are at fault. */
  members: Member[];
  memberCount: number;
  /** Where the last member ends. */
  membersEnd: number;
  decodedSize: number;
  preview: Uint8Array;
  /** The first errors and the first warnings, in the file's order. */
  findings: found.Finding[];
  findingCount: number;
}

const MAX_MEMBERS_LISTED = 500;
const MAX_FINDINGS_LISTED = 5;
const PREVIEW_SIZE = 4096;
const MILLISECONDS_BETWEEN_PAUSES = 40;
const RESERVED_FLAGS = 0xe0;
const FIELD_LENGTH = 4;

/** `onProgress` gets the number of the file's bytes that have been decoded. */
export function inspect(file: Blob, signal: AbortSignal, onProgress: (offset: number) => void): Promise<Report> {
  return new Inspection(new ChunkedFile(file), signal, onProgress).run();
}

class Inspection {
  readonly #file: ChunkedFile;
  readonly #signal: AbortSignal;
  readonly #onProgress: (offset: number) => void;
  readonly #buffer = new Uint8Array(65536);
  readonly #crc = new CRC32();
  readonly #report: Report = {
    members: [],
    memberCount: 0,
    membersEnd: 0,
    decodedSize: 0,
    preview: new Uint8Array(PREVIEW_SIZE),
    findings: [],
    findingCount: 0,
  };
  #stream!: AsyncGZIPInputStream;
  /** How much of the file the stream has been given. */
  #taken = 0;
  #nextPause = 0;

  constructor(file: ChunkedFile, signal: AbortSignal, onProgress: (offset: number) => void) {
    this.#file = file;
    this.#signal = signal;
    this.#onProgress = onProgress;
  }

  async run(): Promise<Report> {
    const report = this.#report;
    if (!(await this.#isMagicAt(0))) this.#add(found.notGzip(await this.#file.from(0)));
    else while (await this.#readMembers(report.membersEnd));
    return { ...report, preview: report.preview.subarray(0, report.decodedSize) };
  }

  /** Reads from `start` to the first fault. Tells whether that was only a wrong trailer, with a member after it. */
  async #readMembers(start: number): Promise<boolean> {
    const report = this.#report;
    const { size } = this.#file;
    this.#taken = start;
    const stream = (this.#stream = new AsyncGZIPInputStream(this.#chunks(), { concatenated: false }));
    let member;
    try {
      do member = await this.#readMember(await stream.getHeader(), start);
      while (member.state === 'CRC ok' && (await stream.nextMember()));
    } catch (error) {
      if (error instanceof EOFException) this.#add(found.cutShort(size));
      else if (error instanceof ZipException) this.#add(found.badHeader(report.membersEnd, error.message));
      else throw error;
      return false;
    }

    const { end, state } = member;
    if (end === size) return false;
    if (state !== 'CRC ok' && state !== 'damaged' && (await this.#isMagicAt(end))) return true;
    if (await this.#file.isZerosFrom(end)) this.#add(found.trailingZeros(end, size - end));
    else this.#add((state === 'CRC ok' ? found.trailingData : found.unread)(end, size - end));
    return false;
  }

  /** `base` is the offset in the file at which the stream started. */
  async #readMember(header: GzipHeader, base: number): Promise<Member> {
    const report = this.#report;
    const start = base + header.offset;
    const member: Member = { number: ++report.memberCount, header, start, end: start, size: 0, state: 'CRC ok' };
    if (start > report.membersEnd) this.#add(found.zerosBetween(report.membersEnd, start - report.membersEnd));
    if (header.flags & RESERVED_FLAGS) this.#add(found.reservedFlags(member.number, start, header.flags));

    try {
      await this.#readBody(member);
      member.end = base + this.#stream.getBytesConsumed();
    } catch (error) {
      await this.#diagnose(error, member);
    }
    report.membersEnd = member.end;
    const limit = member.state === 'CRC ok' ? MAX_MEMBERS_LISTED : 2 * MAX_MEMBERS_LISTED;
    if (report.members.length < limit) report.members.push(member);
    return member;
  }

  async #readBody(member: Member): Promise<void> {
    const report = this.#report;
    this.#crc.reset();
    await this.#pauseIfDue();
    for (let count; (count = await this.#stream.read(this.#buffer)) !== -1;) {
      const bytes = this.#buffer.subarray(0, count);
      if (report.decodedSize < PREVIEW_SIZE) {
        report.preview.set(bytes.subarray(0, PREVIEW_SIZE - report.decodedSize), report.decodedSize);
      }
      this.#crc.update(bytes);
      member.size += count;
      report.decodedSize += count;
      await this.#pauseIfDue();
    }
  }

  async #diagnose(error: unknown, member: Member): Promise<void> {
    const file = this.#file;
    if (error instanceof EOFException) {
      Object.assign(member, { state: 'cut short', end: file.size });
      return this.#add(found.cutShort(file.size));
    }
    if (!(error instanceof ZipException)) throw error;
    const position = this.#position();
    if (error.message !== 'Corrupt GZIP trailer') {
      Object.assign(member, { state: 'damaged', end: position });
      return this.#add(found.badData(member.number, member.start, position - 1, error.message));
    }
    // The stream has stopped just past the field that is wrong: the CRC, or the length after a right one.
    const computed = { crc: this.#crc.getValue(), size: member.size };
    const isCrcRight = (await file.uint32At(position - 2 * FIELD_LENGTH)) === computed.crc;
    const trailerStart = position - (isCrcRight ? 2 : 1) * FIELD_LENGTH;
    const stored = {
      crc: (await file.uint32At(trailerStart)) as number,
      size: await file.uint32At(trailerStart + FIELD_LENGTH),
    };
    member.state = isCrcRight ? 'wrong length' : 'wrong CRC';
    member.end = Math.min(trailerStart + 2 * FIELD_LENGTH, file.size);
    this.#add(found.badTrailer(member.number, { start: member.start, trailerStart, stored, computed }));
  }

  #add(finding: found.Finding): void {
    const { findings } = this.#report;
    this.#report.findingCount++;
    if (findings.filter(({ severity }) => severity === finding.severity).length < MAX_FINDINGS_LISTED)
      findings.push(finding);
  }

  async #isMagicAt(offset: number): Promise<boolean> {
    const [first, second] = await this.#file.from(offset, 2);
    return (first | (second << 8)) === AsyncGZIPInputStream.GZIP_MAGIC;
  }

  async *#chunks(): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = await this.#file.from(this.#taken)).length > 0;) {
      this.#taken += chunk.length;
      yield chunk;
    }
  }

  #position(): number {
    return this.#taken - this.#stream.remainingInput().length;
  }

  /** Awaiting the stream lets nothing else run while it has input in hand, and the page must stay alive. */
  async #pauseIfDue(): Promise<void> {
    this.#signal.throwIfAborted();
    if (performance.now() < this.#nextPause) return;
    this.#onProgress(this.#position());
    await new Promise((resolve) => setTimeout(resolve));
    this.#nextPause = performance.now() + MILLISECONDS_BETWEEN_PAUSES;
  }
}
