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
  /** From the first to the last of the members that are at fault and not listed. */
  unlistedFaults?: { start: number; end: number };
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
/** A disk's sector. Shorter runs of zeros are common in good data. */
const MIN_ZERO_FILL = 512;

// RFC 1952 §2.3.1.
const [ID1, ID2] = [0x1f, 0x8b];
const DEFLATE_METHOD = 8;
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
    let start: number | undefined = 0;
    if (await this.#isMagicAt(start)) {
      while (start !== undefined) {
        const last = await this.#readMembers(start);
        start = last && (await this.#findMemberAfter(last));
      }
    } else if (!(await this.#reportBadMagic(start))) {
      this.#add(found.notGzip(await this.#file.from(start)));
    }
    return { ...report, preview: report.preview.subarray(0, report.decodedSize) };
  }

  /** Reads the members that lie back to back from `start`, up to the first fault. Gives the last, unless a header is bad. */
  async #readMembers(start: number): Promise<Member | undefined> {
    this.#taken = start;
    const stream = (this.#stream = new AsyncGZIPInputStream(this.#chunks(), { concatenated: false }));
    let member: Member | undefined;
    try {
      // The stream would skip zeros too, but could not be stopped or show progress meanwhile.
      do member = await this.#readMember(await stream.getHeader(), start);
      while (member.state === 'CRC ok' && (await this.#file.from(member.end))[0] && (await stream.nextMember()));
      return member;
    } catch (error) {
      const headerStart = member?.end ?? start;
      if (error instanceof EOFException) this.#add(found.cutShort(headerStart, this.#file.size));
      else if (error instanceof ZipException) this.#add(found.badHeader(headerStart, error.message));
      else throw error;
      return undefined;
    }
  }

  /** Gives the start of the next member, or else reports what the rest of the file is. */
  async #findMemberAfter({ end, state }: Member): Promise<number | undefined> {
    const { size } = this.#file;
    if (state === 'damaged' || state === 'cut short') {
      const zeros = await this.#file.startOfLastZeros(() => this.#pauseIfDue(() => end));
      if (size - zeros >= MIN_ZERO_FILL) this.#add(found.zeroFilled(zeros, size - zeros));
      if (end < zeros) this.#add(found.unread(end, size - end));
    } else if (end < size && !(await this.#reportBadMagic(end))) {
      const next = await this.#file.skipZeros(end, (offset) => this.#pauseIfDue(() => offset));
      if (await this.#isMagicAt(next)) return next;
      if (next === size) this.#add(found.trailingZeros(end, size - end));
      else this.#add((state === 'CRC ok' ? found.trailingData : found.unread)(end, size - end));
    }
    return undefined;
  }

  /** Reports a header at `offset` that is right but for one of its first two bytes, and tells whether there is one. */
  async #reportBadMagic(offset: number): Promise<boolean> {
    const head = await this.#file.from(offset, FIELD_LENGTH);
    const [id1, id2, method, flags] = head;
    if ((id1 === ID1) === (id2 === ID2) || method !== DEFLATE_METHOD || flags & RESERVED_FLAGS) return false;
    this.#add(found.badMagic(offset, head.subarray(0, 2)));
    this.#add(found.unread(offset, this.#file.size - offset));
    return true;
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
    else if (member.state !== 'CRC ok') (report.unlistedFaults ??= { start, end: start }).end = member.end;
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
      return this.#add(found.cutShort(member.start, file.size));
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
    return first === ID1 && second === ID2;
  }

  async *#chunks(): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = await this.#file.from(this.#taken)).length > 0;) {
      // A long header, or a run of empty blocks, gives no output to pause at.
      await this.#pauseIfDue(() => this.#taken);
      this.#taken += chunk.length;
      yield chunk;
    }
  }

  #position(): number {
    return this.#taken - this.#stream.remainingInput().length;
  }

  /** Reports progress, and keeps the page alive during the searches that do not go through the stream. */
  async #pauseIfDue(position = () => this.#position()): Promise<void> {
    this.#signal.throwIfAborted();
    if (performance.now() < this.#nextPause) return;
    this.#onProgress(position());
    await new Promise((resolve) => setTimeout(resolve));
    this.#signal.throwIfAborted();
    this.#nextPause = performance.now() + MILLISECONDS_BETWEEN_PAUSES;
  }
}
