// Files to give the inspector, and ways to read its page.
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';

/** By what the page must do. */
export type Checks = Record<string, (page: Page) => Promise<void>>;

/** A member whose header has a name, a comment and a time. */
export function member(content: string | Uint8Array, name: string, comment = ''): Buffer {
  const plain = gzipSync(content);
  plain[3] = comment ? 8 | 16 : 8; // FNAME, FCOMMENT
  plain.writeUInt32LE(1_700_000_000, 4);
  const texts = Buffer.from(comment ? `${name}\0${comment}\0` : `${name}\0`, 'latin1');
  return Buffer.concat([plain.subarray(0, 10), texts, plain.subarray(10)]);
}

export const LOG = Array.from(
  { length: 400 },
  (_, line) => `GET /page/${(line * 7919) % 1000} 200 ${line * 37} bytes\n`,
).join('');
export const FIRST = member(LOG, 'access.log', 'rotated at midnight');
export const SECOND = member(LOG.slice(0, 3000), 'access.log.1');

export function choose(page: Page, buffer: Buffer, name = 'logs.gz'): Promise<void> {
  return page.setInputFiles('#file', { name, mimeType: 'application/gzip', buffer });
}

export async function verdictOf(page: Page): Promise<string> {
  return page.locator('#report[aria-busy=false] #verdict').innerText();
}

export async function inspect(page: Page, ...parts: Uint8Array[]): Promise<string> {
  await choose(page, Buffer.concat(parts));
  return verdictOf(page);
}

export const column = (page: Page, name: string): Promise<string[]> =>
  page.locator(`#members td.${name}`).allInnerTexts();
export const number = (value: number): string => value.toLocaleString('en-US');
export const between = (first: number, last: number): string => `between offsets ${number(first)} and ${number(last)}`;
export const hex = (crc: number): string => crc.toString(16).padStart(8, '0');
export const changed = (bytes: Buffer, offset: number, value: number): Buffer =>
  Buffer.from(bytes).fill(value, offset, offset + 1);
export const segments = (page: Page): Promise<unknown> =>
  page.evaluate(`[...document.querySelectorAll('#map span')].map((span) => span.className)`);

export async function drop(page: Page, files: Record<string, Uint8Array>): Promise<void> {
  const dataTransfer = await page.evaluateHandle(`(() => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of ${JSON.stringify(Object.entries(files).map(([name, bytes]) => [name, [...bytes]]))}) {
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
    }
    return transfer;
  })()`);
  await page.dispatchEvent('#drop', 'drop', { dataTransfer });
}
