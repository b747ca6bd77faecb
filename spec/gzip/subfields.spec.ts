import { gunzipSync } from 'node:zlib';
import { ByteArrayInputStream, gzip, GZIPInputStream } from 'jinflate';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const BC = '4243 0200 1b00';
const OTHER = '5859 0200 4243';

/** The extra field of a member that is written with this header. */
function extraWith(header) {
  const member = Buffer.from(gzip('data', { header }));
  expect(String(gunzipSync(member))).toBe('data');
  return member.subarray(12, 12 + member.readUInt16LE(10));
}

describe('an extra field', () => {
  it.each([
    ["BGZF's block size", BC, ''],
    ["dictzip's table", `5241 0600 0100 0001 0000 ${OTHER}`, OTHER],
    ['no other subfield', `${OTHER} ${BC} ${OTHER}`, OTHER + OTHER],
    ['nothing if it is not made of subfields', '4243 01', '4243 01'],
  ])('of a header that was read loses %s', (_, before, after) => {
    const member = gzip('', { header: { extra: hex(before) } });
    expect(extraWith(new GZIPInputStream(new ByteArrayInputStream(member)).getHeader())).toEqual(hex(after));
  });

  it('that the caller has made is written as it is, as a writer of BGZF needs', () => {
    expect(extraWith({ extra: hex(BC) })).toEqual(hex(BC));
  });
});
