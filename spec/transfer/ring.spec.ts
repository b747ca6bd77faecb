import fc from 'fast-check';
import { Ring } from '../../src/transfer/ring.js';

describe('Ring', () => {
  it('takes exactly what its slowest reader leaves space for, as readers come, move and stop', () => {
    const step = fc.tuple(fc.constantFrom('add', 'move', 'move', 'stop', 'append', 'append'), fc.nat(), fc.nat(9));
    fc.assert(
      fc.property(fc.array(step, { minLength: 150, maxLength: 200 }), (steps) => {
        const ring = new Ring(16);
        const readers = [];
        for (const [action, pick, amount] of steps) {
          const reader = readers[pick % readers.length];
          if (action === 'add' || !reader) {
            readers.push({ position: ring.end + (amount >> 2), isStopped: false, wake() {} });
            ring.addReader(readers.at(-1));
          } else if (action === 'move') {
            reader.position = Math.max(reader.position, Math.min(reader.position + amount, ring.end));
          } else if (action === 'stop') {
            reader.isStopped = true;
            readers.splice(readers.indexOf(reader), 1);
          } else {
            const held = ring.end - Math.min(ring.end, ...readers.map(({ position }) => position));
            expect(ring.append(new Uint8Array(amount))).toBe(Math.min(amount, 16 - held));
          }
        }
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('does not ask every one of 2,000 readers for its position each time that one moves', () => {
    const ring = new Ring(1);
    const positions = new Array(2000).fill(0);
    let questions = 0;
    for (const i of positions.keys()) {
      ring.addReader({
        get position() {
          questions++;
          return positions[i];
        },
        isStopped: false,
        wake() {},
      });
    }
    ring.append(new Uint8Array(1));
    for (const i of positions.keys()) {
      positions[i]++;
      ring.append(new Uint8Array(1));
    }
    expect(ring.end).toBe(2);
    expect(questions).toBeLessThan(3 * positions.length);
  });
});
