// What the inspector says is wrong with a file.
import assert from 'node:assert/strict';
import { constants, crc32, gzipSync, gunzipSync } from 'node:zlib';
import {
  between,
  changed,
  type Checks,
  column,
  FIRST,
  hex,
  inspect,
  LOG,
  number,
  SECOND,
  segments,
} from './support.js';

/** Whether zlib finds no fault in the data but that it ends too soon. */
function looksCutToZlib(file: Buffer): boolean {
  try {
    gunzipSync(file);
    return false;
  } catch (error) {
    return (error as { errno: number }).errno === constants.Z_BUF_ERROR;
  }
}

/** How much of the bar is red, pixel by pixel. */
const RED_SHARE = `(({ x, y, width }) =>
  Array.from({ length: width }, (_, column) => document.elementFromPoint(x + column, y + 7))
    .filter((span) => span.className === 'error').length / width
)(document.querySelector('#map').getBoundingClientRect())`;

export const VERDICT_CHECKS: Checks = {
  async 'says where trailing data begins'(page) {
    const verdict = await inspect(page, FIRST, Buffer.from('-----BEGIN SIGNATURE-----'));
    assert.match(verdict, new RegExp(`^Trailing data at offset ${number(FIRST.length)}\\b`));
    assert.match(await page.innerText('#context'), /2d 2d 2d 2d 2d 42/);
  },

  async 'says where damage lies, and that the rest is unread'(page) {
    const firstBlock = 10 + 'access.log.1\0'.length;
    const damaged = changed(SECOND, firstBlock, SECOND[firstBlock] | 6); // BTYPE 3
    const verdict = await inspect(page, FIRST, damaged, FIRST);
    assert.match(verdict, /^Damaged data in member 2\b.*invalid block type.*Not read from/s);
    assert.ok(verdict.includes(between(FIRST.length, FIRST.length + firstBlock)));
    assert.deepEqual(await column(page, 'state'), ['CRC ok', 'damaged']);
    assert.deepEqual(await segments(page), ['intact', 'error', 'unread']);
  },

  async 'gives both CRCs and the range for a wrong one, and lists the members after it'(page) {
    const damaged = Buffer.from(SECOND).fill(0xab, SECOND.length - 8, SECOND.length - 4);
    const verdict = await inspect(page, FIRST, damaged, FIRST);
    const crc = hex(crc32(LOG.slice(0, 3000)));
    assert.match(
      verdict,
      new RegExp(`^Wrong CRC in member 2\\s+The stored CRC is abababab, and that of the data is ${crc}`),
    );
    assert.ok(verdict.includes(between(FIRST.length, FIRST.length + SECOND.length - 5)));
    assert.deepEqual(await column(page, 'state'), ['CRC ok', 'wrong CRC', 'CRC ok']);
    assert.deepEqual(await column(page, 'offset'), [0, FIRST.length, FIRST.length + SECOND.length].map(number));
    assert.deepEqual(await segments(page), ['intact', 'error', 'intact']);
  },

  async 'gives both lengths for a wrong one, and says that the data is good'(page) {
    const verdict = await inspect(page, changed(SECOND, SECOND.length - 2, 1));
    assert.match(
      verdict,
      /^Wrong length in member 1\s+The stored length is 68,536, and the data has 3,000 bytes.*data is good/,
    );
    assert.ok(verdict.includes(between(SECOND.length - 4, SECOND.length - 1)));
  },

  async 'takes a flipped bit of data for a wrong CRC, in a range that holds it'(page) {
    const stored = gzipSync('abc', { level: 0 });
    const verdict = await inspect(page, changed(stored, 15, 0x60));
    assert.ok(verdict.includes(`is ${hex(crc32('abc'))}, and that of the data is ${hex(crc32('`bc'))}`));
    assert.ok(verdict.includes(between(0, 21)));
  },

  async 'says that members after text are unread, and warns of zeros'(page) {
    assert.match(
      await inspect(page, FIRST, Buffer.from('text'), SECOND),
      new RegExp(`${SECOND.length + 4} bytes went unread`),
    );
    assert.deepEqual(await segments(page), ['intact', 'unread']);
    assert.match(await inspect(page, FIRST, Buffer.alloc(9)), /^Padding at.*9 zero bytes/s);
    assert.match(await inspect(page, FIRST, Buffer.alloc(9), SECOND), /^Zeros between members.*2 members/s);
  },

  async 'warns of a reserved flag'(page) {
    assert.match(
      await inspect(page, changed(SECOND, 3, 0x28)),
      /^A reserved flag is set in member 1\b.*gzip and zlib refuse/s,
    );
  },

  async 'puts a damaged header at the start of its member, be it the first or a later one'(page) {
    const damaged = changed(SECOND, 2, 7); // CM
    assert.match(await inspect(page, damaged), /^Damaged header at offset 0\b.*Unsupported compression method/s);
    assert.match(
      await inspect(page, FIRST, damaged),
      new RegExp(`^Damaged header at offset ${number(FIRST.length)}\\b`),
    );
  },

  async 'says where a file is cut'(page) {
    assert.match(await inspect(page, FIRST.subarray(0, 3)), /^Cut short at offset 3\b/);
    assert.match(await inspect(page, FIRST.subarray(0, 500)), /^Cut short at offset 500\b/);
  },

  async 'says what a file is that is not gzip'(page) {
    const kinds = {
      'a zip archive': 'PK\x03\x04\x14\0',
      'xz data': '\xfd7zXZ\0\0',
      empty: '',
      'of an unknown kind': '\0\x01\x02',
      'plain text': 'Dear Sir,\n',
    };
    for (const [kind, start] of Object.entries(kinds)) {
      assert.match(await inspect(page, Buffer.from(start, 'latin1')), new RegExp(`^Not a gzip file: it is ${kind}`));
    }
  },

  async 'gives a range for a flipped bit that looks like a cut'(page) {
    const flips = Array.from(SECOND, (byte, offset) => changed(SECOND, offset, byte ^ 1)).slice(100);
    const damaged = flips.find(looksCutToZlib);
    assert.ok(damaged);
    const verdict = await inspect(page, FIRST, damaged);
    assert.match(verdict, /^Cut short.*or damaged before it.*Earlier damage can look like a cut/s);
    assert.ok(verdict.includes(between(FIRST.length, FIRST.length + SECOND.length - 1)));
  },

  async 'gives a range for a file that is zeros from its middle on, and says where they start'(page) {
    const middle = FIRST.length >> 1;
    const damaged = changed(FIRST, middle - 1, FIRST[middle - 1] || 1).fill(0, middle);
    assert.ok(looksCutToZlib(damaged));
    const verdict = await inspect(page, damaged);
    assert.ok(verdict.includes(between(0, FIRST.length - 1)));
    assert.match(verdict, new RegExp(`can look like a cut.*Only zeros from offset ${number(middle)}\\b`, 's'));
  },

  async 'takes any flipped bit in the first two bytes of a member for a damaged header'(page) {
    assert.match(await inspect(page, changed(SECOND, 0, 0x1e)), /^Damaged header at offset 0\b.*1e 8b/s);
    for (let bit = 0; bit < 16; bit++) {
      const verdict = await inspect(page, FIRST, changed(SECOND, bit >> 3, SECOND[bit >> 3] ^ (1 << (bit & 7))));
      assert.match(
        verdict,
        new RegExp(`^Damaged header at offset ${number(FIRST.length)}\\s+This looks like a member`),
      );
      assert.doesNotMatch(verdict, /Trailing data|is good/);
    }
  },

  async 'marks in red no more than the members that are at fault, listed or not'(page) {
    const good = gzipSync('x');
    const bad = Buffer.from(good).fill(0, good.length - 8, good.length - 4);
    const redShareOf = async (isBad: (number: number) => boolean): Promise<number> => {
      await inspect(page, ...Array.from({ length: 2000 }, (_, index) => (isBad(index + 1) ? bad : good)));
      await page.locator('#map').scrollIntoViewIfNeeded();
      return page.evaluate(RED_SHARE);
    };
    const share = await redShareOf((member) => member > 500 && member <= 1500);
    assert.ok(Math.abs(share - 0.5) < 0.02, `${share} of the bar is red`);
    const mark = await redShareOf((member) => member === 600);
    assert.ok(mark > 0 && mark < 0.01, `${mark} of the bar is red`);
  },
};
