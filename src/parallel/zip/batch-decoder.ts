import { crc32 } from '../../checksum/crc32-update.js';
import { trustedSize } from '../../codec/growing-output.js';
import { concatenate } from '../../io/bytes.js';
import type { RawFile } from '../../zip/reading/read-zip.js';
import { Method } from '../../zip/records/layout.js';
import type { Call } from '../call.js';
import { Condition } from '../condition.js';
import { decodeInPieces } from '../decode/functions.js';
import { Plan } from '../decode/plan.js';
import { borrowMemory, Layout, returnMemory } from '../decode/shared-memory.js';
import { tasksAhead } from '../dispatch.js';
import { joinInTurns } from '../../async/join.js';
import { aligned, type Decoded, decodeEntries, Field, type RawEntries } from './decode-job.js';

/** A file, and how long its data may be if those before it are as long as they claim. If not, they fail first. */
export type AllowedFile = [...RawFile, allowed: number];

/** Less output than this is decoded in little more time than its messages would take. */
const MIN_WORK = 2 ** 17;
/** How much is copied or summed between two chances to pause. */
const STEP = 2 ** 20;

/** A larger file is decoded in pieces, which is more work. It would keep a worker, or its message this thread, too long. */
const enum Whole {
  /** About 15 MiB: what fits in the shared memory that a job is lent. */
  MaxSize = Layout.End,
  MaxRawLength = 2 ** 22,
}

/** Guesses cost more than they give unless a thread would be idle, so this leaves out the threads that other files use. */
class SharingPlan extends Plan {
  constructor(private readonly countOthers: () => number) {
    super();
  }

  override nextGuess(threads: number, length: number): number {
    return super.nextGuess(threads - this.countOthers(), length);
  }
}

/** Has one archive's files decoded, each batch in the way that suits it. A large file is a batch of its own. */
export class BatchDecoder {
  readonly #call: Call;
  readonly #change = new Condition();
  #pendingCount = 0;

  constructor(call: Call) {
    this.#call = call;
  }

  /** Waits until the threads could use another batch, and then for a turn. */
  async ready(): Promise<void> {
    while (this.#pendingCount >= tasksAhead(this.#call)) await this.#change.wait();
    await this.#call.pause();
  }

  async decode(batch: AllowedFile[]): Promise<Decoded> {
    const [[{ method, size }, raw]] = batch;
    const isLarge = size > Whole.MaxSize || raw.length > Whole.MaxRawLength;
    this.#pendingCount++;
    try {
      const data = isLarge && method === Method.Deflated && (await this.#decodeInPieces(batch[0]));
      return data ? { files: [data] } : await this.#decodeWhole(batch);
    } finally {
      this.#pendingCount--;
      this.#change.notify();
    }
  }

  /** It gives nothing if anything is wrong. The ordinary decoder then finds the fault again, and words the error. */
  async #decodeInPieces([{ size, crc }, raw, allowed]: AllowedFile): Promise<Uint8Array | undefined> {
    if (size > allowed) return undefined;
    const options = { maxOutputBytes: size, sizeHint: trustedSize(size, raw.length) };
    const plan = new SharingPlan(() => this.#pendingCount - 1);
    const data = await decodeInPieces('deflate-raw', raw, options, this.#call, plan).catch(() => undefined);
    if (data?.length !== size) return undefined;
    let sum = 0;
    for (let start = 0; start < size; start += STEP) {
      await this.#call.pause();
      sum = crc32(sum, data, start, Math.min(start + STEP, size));
    }
    return sum >>> 0 === crc ? data : undefined;
  }

  async #decodeWhole(batch: AllowedFile[]): Promise<Decoded> {
    const call = this.#call;
    const input = pack(batch);
    // Copying stored data is no more work than sending it.
    const work = batch.reduce((sum, [{ method, size }]) => sum + (method === Method.Stored ? 0 : size), 0);
    if (work < MIN_WORK) return call.runHere(decodeEntries, input);

    const mayShare = call.threads > 0 && work <= Whole.MaxSize && typeof SharedArrayBuffer === 'function';
    let memory = mayShare ? borrowMemory() : undefined;
    const withoutMemory = (): RawEntries => {
      memory = undefined;
      return input;
    };
    const { count, files, error } = await call.run(decodeEntries, { ...input, memory }, withoutMemory);
    for (let position = 0; memory && files.length < count;) {
      const [{ size }] = batch[files.length];
      const view = memory.subarray(position, position + size);
      files.push(size > STEP ? await joinInTurns([view], call) : new Uint8Array(view));
      position = aligned(position + size);
    }
    returnMemory(memory);
    return { files, error };
  }
}

function pack(batch: AllowedFile[]): RawEntries {
  const table = new Float64Array(batch.length * Field.Count);
  for (const [index, [{ method, crc, size, compressedSize }, raw, allowed]] of batch.entries()) {
    table.set([method, crc, size, compressedSize, raw.length, allowed], index * Field.Count);
  }
  const [[{ isUnzip }, firstRaw]] = batch;
  return { table, isUnzip, raw: batch.length === 1 ? firstRaw : concatenate(batch.map(([, raw]) => raw)) };
}
