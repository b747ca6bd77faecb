// BGZF (the SAM specification, §4.1) is gzip in small members, and ends with an empty one. Without that marker, a file
// that was cut between two members is still valid gzip, and nothing else shows the loss.
import type { GzipHeader } from '../../gzip/header.js';
import { withoutSubfields } from '../../gzip/subfields.js';

export const END_MARKER = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');
export const NO_END_MARKER = 'the BGZF end marker is missing: the file may be cut short';

export function isBgzfHeader({ extra }: GzipHeader): boolean {
  return extra !== null && withoutSubfields(extra, /BC/).length < extra.length;
}
