import type { BitReader } from '../../inflate/core/bit-reader.js';
import { Fast } from '../../inflate/core/fast-loop.js';
import { Entry, Table } from '../../inflate/core/table-layout.js';
import { TABLE, VIEW, VIEW_8, VIEW_16, VIEW_24 } from './marker-workspace.js';

const enum Copy {
  /** The bytes in one float. A match that is nearer cannot be copied by floats. */
  Width = 8,
  /** Twelve symbols, after which a pattern of one, two or three repeats. */
  Period = 24,
}

/**
 * The ordinary decoder's fast loop, with two bytes for each symbol: `decodeFast` explains it. It writes from `written`
 * until that passes `limit`, and returns where it ends. It leaves to its caller all that is unusual, and any match that
 * starts before `oldest`.
 */
export function decodeSymbolsFast(reader: BitReader, oldest: number, written: number, limit: number): number {
  const view = VIEW;
  const view8 = VIEW_8;
  const view16 = VIEW_16;
  const view24 = VIEW_24;
  const table = TABLE;
  const inEnd = (reader.end - Fast.InputMargin) | 0;
  const outEnd = (limit - 1) | 0;
  const tooOld = (oldest - 1) | 0;
  let inPos = reader.position | 0;
  let outPos = written | 0;
  let bits = view.getInt32(inPos >> 3, true) >> (inPos & 7);
  let entry = table[bits & Fast.LiteralMask];

  while (inPos <= inEnd && outPos <= outEnd) {
    if (entry & Entry.Literal) {
      view.setInt16(outPos, (entry >> Entry.ValueShift) & 0xff, true);
      view.setInt16((outPos + 2) | 0, (entry >> (Entry.ValueShift + 8)) & 0xff, true);
      outPos = (outPos + 2 + ((entry >> Entry.PairShift) << 1)) | 0;
      inPos = (inPos + (entry & Entry.BitCountMask)) | 0;
      entry = table[(bits >> entry) & Fast.LiteralMask];
      bits = view.getInt32(inPos >> 3, true) >> (inPos & 7);
      if (entry & Entry.Literal) {
        view.setInt16(outPos, (entry >> Entry.ValueShift) & 0xff, true);
        view.setInt16((outPos + 2) | 0, (entry >> (Entry.ValueShift + 8)) & 0xff, true);
        outPos = (outPos + 2 + ((entry >> Entry.PairShift) << 1)) | 0;
        inPos = (inPos + (entry & Entry.BitCountMask)) | 0;
        entry = table[(bits >> entry) & Fast.LiteralMask];
        bits = view.getInt32(inPos >> 3, true) >> (inPos & 7);
        continue;
      }
    }
    if (entry & (Entry.Link | Entry.EndOfBlock | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))];
      }
      if (entry & Entry.Literal) {
        view.setInt16(outPos, entry >> Entry.ValueShift, true);
        outPos = (outPos + 2) | 0;
        inPos = (inPos + (entry & Entry.BitCountMask)) | 0;
        entry = table[(bits >> entry) & Fast.LiteralMask];
        bits = view.getInt32(inPos >> 3, true) >> (inPos & 7);
        continue;
      }
      if (entry & (Entry.EndOfBlock | Entry.Invalid) || (entry & Entry.BitCountMask) > Fast.MaxLengthBits) break;
    }

    const length = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) | 0;
    const matchEnd = (outPos + (length << 1)) | 0;
    const distancePos = (inPos + (entry & Entry.BitCountMask)) | 0;
    entry = table[Table.DistanceStart + ((bits >> entry) & Fast.DistanceMask)];
    bits = view.getInt32(distancePos >> 3, true) >> (distancePos & 7);
    if (entry & (Entry.Link | Entry.Invalid)) {
      if (entry & Entry.Link) {
        entry = table[(entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))];
      }
      if (entry & Entry.Invalid || (entry & Entry.BitCountMask) > Fast.PeekBits) break;
    }
    const gap = ((entry >> Entry.ValueShift) + ((bits & ~(-1 << entry)) >> (entry >> Entry.CodeLengthShift))) << 1;
    let from = (outPos - gap) | 0;
    if (from <= tooOld) break;
    inPos = (distancePos + (entry & Entry.BitCountMask)) | 0;
    bits = view.getInt32(inPos >> 3, true) >> (inPos & 7);
    entry = table[bits & Fast.LiteralMask];

    if (gap >= Copy.Width) {
      do {
        view.setFloat64(outPos, view.getFloat64(from, true), true);
        view8.setFloat64(outPos, view8.getFloat64(from, true), true);
        view16.setFloat64(outPos, view16.getFloat64(from, true), true);
        view24.setFloat64(outPos, view24.getFloat64(from, true), true);
        from = (from + 32) | 0;
        outPos = (outPos + 32) | 0;
      } while (outPos < matchEnd);
    } else {
      const start = outPos;
      const periodEnd = Math.min((start + Copy.Period) | 0, matchEnd);
      for (; outPos < periodEnd; outPos = (outPos + 2) | 0, from = (from + 2) | 0) {
        view.setInt16(outPos, view.getInt16(from, true), true);
      }
      for (; outPos < matchEnd; outPos = (outPos + Copy.Period) | 0) {
        view.setFloat64(outPos, view.getFloat64(start, true), true);
        view8.setFloat64(outPos, view8.getFloat64(start, true), true);
        view16.setFloat64(outPos, view16.getFloat64(start, true), true);
      }
    }
    outPos = matchEnd;
  }

  reader.position = inPos;
  return outPos;
}
