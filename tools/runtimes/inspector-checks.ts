// The inspector page, as a user meets it. Set INSPECTOR_SCREENSHOTS to a folder to keep a picture of each check.
import assert from 'node:assert/strict';
import path from 'node:path';
import { constants, crc32, deflateRawSync, gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';

/** A member whose header has a name, a comment and a time. */
function member(content: string | Uint8Array, name: string, comment = ''): Buffer {
  const plain = gzipSync(content);
  plain[3] = comment ? 8 | 16 : 8; // FNAME, FCOMMENT
  plain.writeUInt32LE(1_700_000_000, 4);
  const texts = Buffer.from(comment ? `${name}\0${comment}\0` : `${name}\0`, 'latin1');
  return Buffer.concat([plain.subarray(0, 10), texts, plain.subarray(10)]);
}

const LOG = Array.from({ length: 400 }, (_, line) => `GET /page/${(line * 7919) % 1000} 200 ${line * 37} bytes\n`).join(
  '',
);
const FIRST = member(LOG, 'access.log', 'rotated at midnight');
const SECOND = member(LOG.slice(0, 3000), 'access.log.1');

/** A member of 4 GiB of zeros that never ends. */
function largeFile(): Buffer {
  const megabyte = deflateRawSync(Buffer.alloc(1 << 20), { finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([gzipSync('').subarray(0, 10), ...Array<Buffer>(4096).fill(megabyte)]);
}

function choose(page: Page, buffer: Buffer, name = 'logs.gz'): Promise<void> {
  return page.setInputFiles('#file', { name, mimeType: 'application/gzip', buffer });
}

async function verdictOf(page: Page): Promise<string> {
  return page.locator('#report[aria-busy=false] #verdict').innerText();
}

async function inspect(page: Page, ...parts: Uint8Array[]): Promise<string> {
  await choose(page, Buffer.concat(parts));
  return verdictOf(page);
}

const column = (page: Page, name: string): Promise<string[]> => page.locator(`#members td.${name}`).allInnerTexts();
const number = (value: number): string => value.toLocaleString('en-US');
const between = (first: number, last: number): string => `between offsets ${number(first)} and ${number(last)}`;
const hex = (crc: number): string => crc.toString(16).padStart(8, '0');
const changed = (bytes: Buffer, offset: number, value: number): Buffer =>
  Buffer.from(bytes).fill(value, offset, offset + 1);
const segments = (page: Page): Promise<unknown> =>
  page.evaluate(`[...document.querySelectorAll('#map span')].map((span) => span.className)`);

const CHECKS: Record<string, (page: Page) => Promise<void>> = {
  async 'lists the members of a dropped file, with their headers and a preview'(page) {
    const dataTransfer = await page.evaluateHandle(`(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.of(${[...FIRST, ...SECOND]})], 'logs.gz'));
      return transfer;
    })()`);
    await page.dispatchEvent('#drop', 'drop', { dataTransfer });
    assert.match(await verdictOf(page), /^Intact/);
    assert.deepEqual(await column(page, 'name'), ['access.log', 'access.log.1']);
    assert.deepEqual(await column(page, 'offset'), ['0', number(FIRST.length)]);
    assert.deepEqual(await column(page, 'size'), [number(LOG.length), '3,000']);
    assert.equal((await column(page, 'time'))[0], '2023-11-14 22:13:20');
    assert.match((await column(page, 'notes'))[0], /rotated at midnight/);
    assert.ok((await page.innerText('#preview')).startsWith(LOG.slice(0, 500)));
  },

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

  async 'shows names and comments as they were typed, and says what is not stored'(page) {
    const utf8 = (text: string): string => Buffer.from(text).toString('latin1');
    await inspect(
      page,
      member('', utf8('résumé.txt'), utf8('größer')),
      member('', utf8('日本語.txt')),
      member('', 'café'),
      gzipSync(''),
    );
    assert.deepEqual(await column(page, 'name'), ['résumé.txt', '日本語.txt', 'café', 'not stored']);
    assert.deepEqual(await column(page, 'notes'), ['comment: größer', 'none', 'none', 'none']);
    assert.equal((await column(page, 'time'))[3], 'not stored');
    assert.match(await page.innerText('#members-section'), /one or more members in a row/);
  },

  async 'shows text in other encodings, and with colour escapes, as text'(page) {
    const previews: [content: Buffer, text: string, note: string][] = [
      [Buffer.from('un café', 'latin1'), 'un café', 'as ISO-8859-1 text'],
      [Buffer.from('\ufeff日本語', 'utf16le'), '日本語', 'as UTF-16LE text'],
      [Buffer.from('no mark', 'utf16le').swap16(), 'no mark', 'as UTF-16BE text'],
      [Buffer.from(`.${'é'.repeat(3000)}`), `.${'é'.repeat(2047)}`, 'the first 4,096 bytes, as UTF-8 text'],
      [Buffer.from('\x1b[31mred\tline\n'), '\\x1b[31mred\tline\n', 'as UTF-8 text'],
    ];
    for (const [content, ...expected] of previews) {
      await inspect(page, gzipSync(content));
      assert.deepEqual([await page.textContent('#preview'), await page.innerText('#preview-note')], expected);
    }
  },

  async 'starts each file at the top, and lets the keyboard reach every panel'(page) {
    const parts = [...Array<Buffer>(40).fill(FIRST), Buffer.from('junk')];
    const scrolled = `[document.scrollingElement, ...document.querySelectorAll('div.panel, #preview')]`;
    await inspect(page, ...parts);
    assert.deepEqual(
      await page.evaluate(`${scrolled}.map((part) => (part.scrollTo(0, 50), part.scrollTop))`),
      [50, 50, 50],
    );
    await inspect(page, ...parts);
    assert.deepEqual(await page.evaluate(`${scrolled}.map((part) => part.scrollTop)`), [0, 0, 0]);
    // Chromium lets the keyboard into any box that scrolls, but other browsers need the attribute.
    assert.equal(await page.locator('.panel[tabindex="0"][aria-label]').count(), await page.locator('.panel').count());
  },

  async 'keeps sizes and states in view on a phone'(page) {
    await page.setViewportSize({ width: 390, height: 800 });
    const name = `${'a-long-name-'.repeat(6)}.log`;
    await inspect(page, member(LOG, name, 'rotated at midnight'), changed(SECOND, SECOND.length - 8, 0));
    for (const part of await page.locator('#sizes, #verdict, td.size, td.state').all()) {
      const box = await part.boundingBox();
      assert.ok(box && box.x >= 0 && box.x + box.width <= 390);
    }
    assert.equal(await page.evaluate(`document.querySelector('div.panel').scrollWidth <= 350`), true);
    assert.equal(await page.evaluate('document.scrollingElement.scrollWidth'), 390);
  },

  async 'shows names and content as text, and binary content as hexadecimal'(page) {
    const markup = '<img src=x><b>bold</b>';
    await choose(page, member(markup, `${markup}\x1b`, markup), `${markup}.gz`.replace('/', ''));
    await verdictOf(page);
    assert.deepEqual(await column(page, 'name'), [`${markup}\\x1b`]);
    assert.equal(await page.locator('img, b').count(), 0);
    await inspect(page, gzipSync(Uint8Array.of(0, 1, 254, 255)));
    assert.match(await page.innerText('#preview'), /00 01 fe ff/);
    assert.match(await page.innerText('#preview-note'), /not text/);
  },

  async 'counts all of 3,000 members, and lists the first 500'(page) {
    assert.match(await inspect(page, ...Array<Buffer>(3000).fill(gzipSync('x'))), /3,000 members/);
    assert.equal((await column(page, 'offset')).length, 500);
  },

  async 'shows progress on a large file, and drops it for the next'(page) {
    await choose(page, largeFile(), 'zeros.gz');
    await page.waitForFunction(`(({ position }) => position > 0 && position < 1)(document.querySelector('progress'))`);
    assert.ok(await page.isVisible('progress'));
    assert.match(await inspect(page, SECOND), /^Intact/);
    await page.waitForTimeout(200); // Long enough for the first file to report again, had it not been stopped.
    assert.deepEqual(await column(page, 'name'), ['access.log.1']);
    assert.ok(await page.isHidden('progress'));
  },
};

export async function checkInspector(page: Page): Promise<string[]> {
  const folder = process.env.INSPECTOR_SCREENSHOTS;
  const passed: string[] = [];
  for (const [name, check] of Object.entries(CHECKS)) {
    await page.setViewportSize({ width: 1280, height: 720 });
    await check(page).catch((error: Error) => {
      throw new Error(`FAILED the inspector ${name}: ${error.message}`);
    });
    passed.push(`the inspector ${name}`);
    if (folder) await page.screenshot({ path: path.join(folder, `${passed.length}.png`), fullPage: true });
  }
  return passed;
}
