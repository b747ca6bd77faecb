// Walks the members of a file in constant memory. This is the only part of the page that uses jinflate.
import { AsyncGZIPInputStream, EOFException, type GzipHeader, ZipException } from 'jinflate';

export interface Member {
  header: GzipHeader;
  /** Decoded bytes so far. */
  size: number;
  /** The offset just past its trailer, once that has been checked. */
  end?: number;
}

/** How the file ends. `offset` is where the trouble is. */
export interface Ending {
  kind: 'intact' | 'trailing' | 'damaged' | 'cut' | 'foreign';
  offset: number;
  message?: string;
}

export interface Report {
  /** The first members, and the last if it is the one at fault. */
  members: Member[];
  memberCount: number;
  decodedSize: number;
  /** The offset just past the last member whose trailer was checked. */
  checkedSize: number;
  preview: Uint8Array;
  ending: Ending;
}

const MAX_MEMBERS_LISTED = 500;
const READ_SIZE = 1 << 20;
const PREVIEW_SIZE = 4096;
const MILLISECONDS_PER_TURN = 40;

/** `onProgress` gets the number of the file's bytes that have been decoded. */
export async function inspect(file: Blob, signal: AbortSignal, onProgress: (offset: number) => void): Promise<Report> {
  let taken = 0;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    while (taken < file.size) {
      const chunk = new Uint8Array(await file.slice(taken, taken + READ_SIZE).arrayBuffer());
      taken += chunk.length;
      yield chunk;
    }
  }
  const stream = new AsyncGZIPInputStream(chunks(), { concatenated: false });
  const position = (): number => taken - stream.remainingInput().length;

  // Awaiting the stream lets nothing else run while it has input in hand, and the page must stay alive.
  let turnEnd = performance.now() + MILLISECONDS_PER_TURN;
  async function pauseIfDue(): Promise<void> {
    signal.throwIfAborted();
    if (performance.now() < turnEnd) return;
    onProgress(position());
    await new Promise((resolve) => setTimeout(resolve));
    turnEnd = performance.now() + MILLISECONDS_PER_TURN;
  }

  const members: Member[] = [];
  const preview = new Uint8Array(PREVIEW_SIZE);
  const buffer = new Uint8Array(65536);
  let memberCount = 0;
  let member: Member | undefined;
  let ending: Ending;
  try {
    do {
      member = { header: await stream.getHeader(), size: 0 };
      if (++memberCount <= MAX_MEMBERS_LISTED) members.push(member);
      for (let count; (count = await stream.read(buffer)) !== -1; member.size += count) {
        const start = stream.getTotalOut() - count;
        if (start < PREVIEW_SIZE) preview.set(buffer.subarray(0, Math.min(count, PREVIEW_SIZE - start)), start);
        await pauseIfDue();
      }
      member.end = stream.getBytesConsumed();
      await pauseIfDue();
    } while (await stream.nextMember());
    ending = { kind: member.end === file.size ? 'intact' : 'trailing', offset: member.end };
  } catch (error) {
    if (!(error instanceof ZipException || error instanceof EOFException)) throw error;
    const unfinished = member?.end === undefined ? member : undefined;
    if (unfinished && memberCount > MAX_MEMBERS_LISTED) members.push(unfinished);
    if (!member && !(await startsWithMagic(file))) ending = { kind: 'foreign', offset: 0 };
    else if (error instanceof EOFException) ending = { kind: 'cut', offset: file.size };
    else {
      // In a member, the last byte that was read. Otherwise the fault is in a header: where that starts.
      const offset = unfinished ? position() - 1 : stream.getBytesConsumed();
      ending = { kind: 'damaged', offset, message: error.message };
    }
  }

  const decodedSize = stream.getTotalOut();
  const checkedSize = stream.getBytesConsumed();
  return { members, memberCount, decodedSize, checkedSize, preview: preview.subarray(0, decodedSize), ending };
}

async function startsWithMagic(file: Blob): Promise<boolean> {
  const start = new DataView(await file.slice(0, 2).arrayBuffer());
  return start.byteLength === 2 && start.getUint16(0, true) === AsyncGZIPInputStream.GZIP_MAGIC;
}
