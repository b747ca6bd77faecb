import { ByteArrayInputStream, InputStreamReader } from 'jinflate';
import { ShortSource } from '../sources.js';

const decode = (hex, name, chunk = Infinity) =>
  new InputStreamReader(new ShortSource(Buffer.from(hex, 'hex'), chunk), name).readAllAsString();

describe("a charset of the engine's TextDecoder", () => {
  it.each([
    ['ISO-10646-UCS-2', '0041'],
    ['UnicodeBigUnmarked', '0041'],
    ['UnicodeLittleUnmarked', '4100'],
  ])('has the byte order that Java gives %s', (name, hex) => {
    expect(decode(hex, name)).toBe('A');
  });

  it('replaces a malformed sequence that the end of a read cuts, and goes on', () => {
    expect(decode(`${'41'.repeat(8189)}8f32d0fe`, 'gb18030')).toMatch(/^A{8189}\ufffd/);
    expect(decode('8f32202041', 'gb18030', 1)).toMatch(/^\ufffd2? {2}A$/);
  });

  it('does not use a decoder again after its end, when that of Chromium repeats its last error', () => {
    const { TextDecoder } = globalThis;
    globalThis.TextDecoder = class extends TextDecoder {
      last = '';
      decode(bytes, options) {
        return options?.stream ? super.decode(bytes, options) : (this.last ||= super.decode(bytes));
      }
    };
    try {
      const reader = new InputStreamReader(new ByteArrayInputStream(Uint8Array.of(0x1b)), 'iso-2022-jp');
      expect([reader.read(), reader.read(), reader.read()]).toEqual([0xfffd, -1, -1]);
    } finally {
      globalThis.TextDecoder = TextDecoder;
    }
  });
});
