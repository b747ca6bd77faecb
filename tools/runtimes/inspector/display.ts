// How the inspector shows a file, and how it behaves meanwhile.
import assert from 'node:assert/strict';
import { constants, deflateRawSync, gzipSync } from 'node:zlib';
import {
  changed,
  type Checks,
  choose,
  column,
  drop,
  FIRST,
  inspect,
  LOG,
  member,
  number,
  SECOND,
  verdictOf,
} from './support.js';

/** A member of 4 GiB of zeros that never ends. */
function largeFile(): Buffer {
  const megabyte = deflateRawSync(Buffer.alloc(1 << 20), { finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([gzipSync('').subarray(0, 10), ...Array<Buffer>(4096).fill(megabyte)]);
}

const IS_IN_PROGRESS = `(({ position }) => position > 0.01 && position < 1)(document.querySelector('progress'))`;

/** The contrast, by WCAG 2, of each heading in the verdict. A canvas turns any CSS colour into bytes. */
const CONTRASTS = `[...document.querySelectorAll('#verdict strong')].map((heading) => {
  const colours = [getComputedStyle(heading).color, getComputedStyle(heading.parentNode).backgroundColor];
  const [text, ground] = colours.map((colour) => {
    const canvas = Object.assign(new OffscreenCanvas(1, 1).getContext('2d'), { fillStyle: colour });
    canvas.fillRect(0, 0, 1, 1);
    const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data]
      .map((byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  });
  return Math.max(text / ground, ground / text);
})`;

const utf8 = (text: string): string => Buffer.from(text).toString('latin1');

export const DISPLAY_CHECKS: Checks = {
  async 'lists the members of a dropped file, with their headers and a preview'(page) {
    await drop(page, { 'logs.gz': Buffer.concat([FIRST, SECOND]) });
    assert.match(await verdictOf(page), /^Intact/);
    assert.deepEqual(await column(page, 'name'), ['access.log', 'access.log.1']);
    assert.deepEqual(await column(page, 'offset'), ['0', number(FIRST.length)]);
    assert.deepEqual(await column(page, 'size'), [number(LOG.length), '3,000']);
    assert.equal((await column(page, 'time'))[0], '2023-11-14 22:13:20');
    assert.match((await column(page, 'notes'))[0], /rotated at midnight/);
    assert.ok((await page.innerText('#preview')).startsWith(LOG.slice(0, 500)));
  },

  async 'shows names and comments as they were typed, and says what is not stored'(page) {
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

  async 'shows text as UTF-8, with one mark for a bad byte or a cut character'(page) {
    const text = Buffer.from('größer 日本語');
    const previews: [content: Buffer, text: string, note: string][] = [
      [Buffer.from(`.${'é'.repeat(3000)}`), `.${'é'.repeat(2047)}`, 'the first 4,096 bytes, as UTF-8 text'],
      [Buffer.from('\x1b[31mred\tline\n'), '\\x1b[31mred\tline\n', 'as UTF-8 text'],
      [text.subarray(0, -1), 'größer 日本\ufffd', 'as UTF-8 text'],
      [changed(text, 1, 0xff), 'g\ufffdößer 日本語', 'as UTF-8 text'],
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
    await page.waitForFunction(IS_IN_PROGRESS);
    assert.ok(await page.isVisible('progress'));
    assert.match(await inspect(page, SECOND), /^Intact/);
    await page.waitForTimeout(200); // Long enough for the first file to report again, had it not been stopped.
    assert.deepEqual(await column(page, 'name'), ['access.log.1']);
    assert.ok(await page.isHidden('progress'));
  },

  async 'shows progress through 200 MB of zeros after a member, and stops reading them for the next file'(page) {
    // Made in the page, which also counts the reads of it.
    await page.evaluate(`(() => {
      const zeros = new Blob([new Uint8Array(1e6)]);
      const file = new File([Uint8Array.of(${[...SECOND]}), ...Array(200).fill(zeros)], 'padded.gz');
      globalThis.reads = 0;
      file.slice = (...range) => (reads++, Blob.prototype.slice.apply(file, range));
      document.dispatchEvent(Object.assign(new Event('drop'), { dataTransfer: { files: [file] } }));
    })()`);
    await page.waitForFunction(IS_IN_PROGRESS);
    assert.match(await inspect(page, SECOND), /^Intact/);
    const reads = await page.evaluate('reads');
    await page.waitForTimeout(200);
    assert.equal(await page.evaluate('reads'), reads);
  },

  async 'shows Persian and joined emoji as written, and spells out what would hide or reorder text'(page) {
    await inspect(page, member('a\u200db \u202etxt', 'x'));
    assert.equal(await page.textContent('#preview'), 'a\\u{200d}b \\u{202e}txt');
    const scotland = '\u{1f3f4}\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}';
    const text = `می\u200cخواهم 👩\u200d👩\u200d👧 🏳\ufe0f\u200d🌈 ${scotland}`;
    await choose(page, member(text, utf8(text)), text);
    await verdictOf(page);
    for (const part of ['#file-name', 'td.name', '#preview']) assert.equal(await page.textContent(part), text);
  },

  async 'gives every heading a contrast of 4.5 to 1, in the dark and in the light'(page) {
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      for (const file of [SECOND, changed(SECOND, SECOND.length - 2, 1)]) {
        await inspect(page, file, Buffer.from('junk'));
        const contrasts = (await page.evaluate(CONTRASTS)) as number[];
        assert.ok(contrasts.length === 2 && Math.min(...contrasts) >= 4.5, `${colorScheme}: ${contrasts}`);
      }
    }
  },

  async 'says what it left out of several files that were dropped at once'(page) {
    await drop(page, { 'a.gz': FIRST, 'b.gz': SECOND, 'c.gz': SECOND });
    assert.match(await page.innerText('#left-out'), /2 others were left out/);
    await inspect(page, FIRST);
    assert.equal(await page.innerText('#left-out'), '');
    await drop(page, { 'a.gz': FIRST, 'b.gz': SECOND });
    assert.match(await verdictOf(page), /^Intact/);
    assert.equal(await page.innerText('#file-name'), 'a.gz');
    assert.match(await page.innerText('#left-out'), /b\.gz was left out/);
  },
};
