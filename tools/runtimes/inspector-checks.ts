// The inspector page, as a user meets it. Set INSPECTOR_SCREENSHOTS to a folder to keep a picture of each check.
import assert from 'node:assert/strict';
import path from 'node:path';
import { constants, deflateRawSync, gzipSync } from 'node:zlib';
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

  async 'says where damage lies'(page) {
    const damaged = Buffer.from(SECOND);
    const firstBlock = 10 + 'access.log.1\0'.length;
    damaged[firstBlock] |= 6; // BTYPE 3
    const verdict = await inspect(page, FIRST, damaged);
    assert.match(
      verdict,
      new RegExp(`^Damaged at offset ${number(FIRST.length + firstBlock)}\\b.*invalid block type`, 's'),
    );
    assert.deepEqual(await column(page, 'state'), ['CRC ok', 'damaged']);
  },

  async 'puts a damaged header at the start of its member, be it the first or a later one'(page) {
    const damaged = Buffer.from(SECOND).fill(7, 2, 3); // CM
    assert.match(await inspect(page, damaged), /^Damaged at offset 0\b.*Unsupported compression method/s);
    assert.match(await inspect(page, FIRST, damaged), new RegExp(`^Damaged at offset ${number(FIRST.length)}\\b`));
  },

  async 'tells a cut file from one that is not gzip, and from an empty one'(page) {
    assert.match(await inspect(page, FIRST.subarray(0, 500)), /^Cut short at offset 500\b/);
    assert.match(await inspect(page, FIRST.subarray(0, 3)), /^Cut short at offset 3\b/);
    assert.match(await inspect(page, Buffer.from('plain text')), /^Not a gzip file/);
    assert.match(await inspect(page), /^Not a gzip file/);
  },

  async 'shows names and content as text, and binary content as hexadecimal'(page) {
    const markup = '<img src=x><b>bold</b>';
    await choose(page, member(markup, `${markup}\x1b`, markup), `${markup}.gz`.replace('/', ''));
    await verdictOf(page);
    assert.deepEqual(await column(page, 'name'), [`${markup}\\x1b`]);
    assert.equal(await page.locator('img, b').count(), 0);
    await inspect(page, gzipSync(Uint8Array.of(0, 1, 254, 255)));
    assert.match(await page.innerText('#preview'), /00 01 fe ff/);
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
    await check(page).catch((error: Error) => {
      throw new Error(`FAILED the inspector ${name}: ${error.message}`);
    });
    passed.push(`the inspector ${name}`);
    if (folder) await page.screenshot({ path: path.join(folder, `${passed.length}.png`), fullPage: true });
  }
  return passed;
}
