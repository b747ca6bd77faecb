/** @jest-environment jsdom */
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import { createGunzip, createGzip } from '../../src/node/transforms.js';

it('the Node streams work where there is no global setImmediate', async () => {
  const data = Buffer.alloc(1 << 20, 'jsdom');
  expect(typeof setImmediate).toBe('undefined');
  expect(data.equals(await buffer(createGunzip().end(zlib.gzipSync(data))))).toBe(true);
  expect(data.equals(zlib.gunzipSync(await buffer(createGzip().end(data))))).toBe(true);
});
