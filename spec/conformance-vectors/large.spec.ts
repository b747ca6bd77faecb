// The vectors with an output of several megabytes, which the other tests leave out for the time that they take.
import { ByteArrayInputStream, decompress, GZIPInputStream } from 'jinflate';
import { decode } from '../../src/conformance/explain/index.js';
import { digestOf } from '../../src/conformance/manifest.js';
import { FORMAT_OPTION, largeVectors } from '../../tools/shared/vectors.js';

const vectors = largeVectors();

it('has one of each format', () => {
  expect(vectors.map(({ format }) => format)).toEqual(['gzip', 'zlib', 'raw']);
});

describe.each(vectors)('$id', ({ format, bytes, content }) => {
  it('is decoded in one call', () => {
    expect(digestOf(decompress(bytes, { format: FORMAT_OPTION[format] }).data)).toEqual(content);
  });

  it("is decoded by the kit's reader", () => {
    const { verdict, output } = decode({ format, bytes });
    expect([verdict, digestOf(output)]).toEqual(['accept', content]);
  });
});

it('is decoded by GZIPInputStream in pieces', () => {
  const [{ bytes, content }] = vectors;
  const stream = new GZIPInputStream(new ByteArrayInputStream(bytes), 37);
  const output = Buffer.alloc(content.size + 301);
  let size = 0;
  for (let count; (count = stream.read(output, size, 301)) !== -1;) size += count;
  expect(digestOf(output.subarray(0, size))).toEqual(content);
});
