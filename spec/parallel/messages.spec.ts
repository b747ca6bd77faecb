import { stageViews } from '../../src/parallel/messages.js';

describe('stageViews', () => {
  const bytes = Buffer.from(Array.from({ length: 10_000 }, (_, i) => i % 251));

  it('sends the parts of a buffer without the rest, through one array for messages of like size', () => {
    const first = stageViews([bytes.subarray(5, 105), bytes.subarray(300, 310)]);
    const sent = structuredClone(first);
    const second = stageViews([bytes.subarray(1000, 1100)]);
    expect(sent.map((part) => [...part])).toEqual([[...bytes.subarray(5, 105)], [...bytes.subarray(300, 310)]]);
    expect([...second[0]]).toEqual([...bytes.subarray(1000, 1100)]);
    expect(second[0].buffer).toBe(first[0].buffer);
    expect(second[0].buffer.byteLength).toBe(110);
    expect(stageViews(bytes.subarray(0, 10)).buffer.byteLength).toBe(10);
  });

  it('keeps no large array', () => {
    const large = new Uint8Array(2 ** 21).subarray(1);
    expect(stageViews(large).buffer === stageViews(large).buffer).toBe(false);
  });
});
