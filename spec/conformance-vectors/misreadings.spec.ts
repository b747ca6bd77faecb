// A gzip trailer hides a missing check unless it fits what the decoder makes of the fault. fflate passes over several.
import zlib from 'node:zlib';
import { inflateSync } from 'fflate-0.8.3';
import { vectors } from '../../tools/shared/vectors.js';

const HEADER_SIZE = 10;
const TRAILER_SIZE = 8;

it.each([
  ['fixed-literal-286', 'fixed-literal-286-as-length-260'],
  ['fixed-literal-287-deep', 'fixed-literal-287-as-length-261-deep'],
  ['fixed-distance-31', 'fixed-distance-31-as-distance-0'],
  ['fixed-distance-30-full-window', 'fixed-distance-30-as-32769'],
])("the CRC of %s does not fit fflate's reading, and that of %s does", (...names) => {
  const fits = names.map((name) => {
    const { bytes } = vectors.find(({ id }) => id === `gzip/${name}`);
    const output = inflateSync(new Uint8Array(bytes.subarray(HEADER_SIZE, -TRAILER_SIZE)));
    return zlib.crc32(output) === bytes.readUInt32LE(bytes.length - TRAILER_SIZE);
  });
  expect(fits).toEqual([false, true]);
});
