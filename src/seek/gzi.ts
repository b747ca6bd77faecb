// bgzip's index of a BGZF file: a count, then for each member but the first its offset and its data's position. All
// are of 64 bits, little-endian. There is no magic number, checksum or total size.
import { SourcePump } from '../async/source-pump.js';
import { ChunkDecoder } from '../codec/chunk-decoder.js';
import { GzipDecoder } from '../gzip/gzip-decoder.js';
import { EOFException, OutputLimitException, ZipException } from '../io/exceptions.js';
import { chunksOfRange, type RangeSource } from '../io/range/range-source.js';
import { indexError, mismatchError } from './errors.js';
import { getUint64 } from './saved-index.js';
import { isPlausible, MAX_STRETCH_LENGTH, newStretch, Start, type Stretch, type StretchTable } from './stretch.js';

const COUNT_LENGTH = 8;
const PAIR_LENGTH = 16;

/** Reads a `.gzi`, and the last member of its file, which alone tells the size of the data. */
export async function readGzi(bytes: Uint8Array, source: RangeSource): Promise<StretchTable> {
  const stretches = parsePairs(bytes, source.size);
  // An index that was made while reading may have a pair for the end of the file.
  if (stretches.length > 1 && stretches[stretches.length - 1].offset === source.size) stretches.pop();
  const { position, offset } = stretches[stretches.length - 1];
  const table = { stretches, size: position, membersEnd: source.size, compressedSize: source.size };
  if (!isPlausible(table)) throw badPairsError();

  const members = new GzipDecoder({});
  const decoder = new ChunkDecoder(members, { maxOutputBytes: MAX_STRETCH_LENGTH });
  const pump = new SourcePump(decoder, chunksOfRange(source, offset, Infinity));
  try {
    while (await pump.nextBytes());
  } catch (error) {
    if (![ZipException, EOFException, OutputLimitException].some((kind) => error instanceof kind)) throw error;
    throw mismatchError(`what follows the last pair of the .gzi cannot be read (${(error as Error).message})`, error);
  } finally {
    await pump.close();
  }
  return { ...table, size: position + decoder.bytesWritten, membersEnd: offset + members.bytesConsumed };
}

function parsePairs(bytes: Uint8Array, fileLength: number): Stretch[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = (bytes.length - COUNT_LENGTH) / PAIR_LENGTH;
  // For an empty file, bgzip writes a count of -1, or with threads -2.
  const isOfEmptyFile = count === 0 && view.getInt32(0, true) < 0 && view.getInt32(4, true) === -1;
  if (count < 0 || (getUint64(view, 0) !== count && !isOfEmptyFile)) {
    throw indexError(
      "Not a gzip index, or a damaged one: it lacks a saved index's magic number, and as a .gzi its count does not fit its length",
    );
  }
  const stretches = [newStretch(Start.Member, 0, 0)];
  for (let at = COUNT_LENGTH; at < bytes.length; at += PAIR_LENGTH) {
    const offset = getUint64(view, at);
    // Junk is refused before it has filled the memory. Only the first pair may repeat the start of the file.
    const rises = offset > stretches[stretches.length - 1].offset || at === COUNT_LENGTH;
    if (!rises || offset > fileLength) throw badPairsError();
    stretches.push(newStretch(Start.Member, getUint64(view, at + 8), offset));
  }
  return stretches;
}

function badPairsError(): ZipException {
  return mismatchError('the pairs of the .gzi are out of order, too far apart or past the end');
}
