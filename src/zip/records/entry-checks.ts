import { ZipException } from '../../io/exceptions.js';

// Each compares what an archive claims for an entry with what reading it gave.

export function checkEntrySize(kind: 'size' | 'compressed size', expected: number, actual: number): void {
  if (expected === actual) return;
  throw new ZipException(`invalid entry ${kind} (expected ${expected} but got ${actual} bytes)`);
}

export function checkEntryCrc(expected: number, actual: number): void {
  if (expected === actual) return;
  throw new ZipException(`invalid entry CRC (expected 0x${expected.toString(16)} but got 0x${actual.toString(16)})`);
}
