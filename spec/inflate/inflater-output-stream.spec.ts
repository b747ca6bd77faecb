import { deflateRawSync, deflateSync } from 'node:zlib';
import { ByteArrayOutputStream, Inflater, InflaterOutputStream } from 'jinflate';
import { failureOf, LoggingSink } from '../io/sources.js';

// The calls and messages were observed on JDK 25.
describe('InflaterOutputStream', () => {
  const zeros = deflateSync(Buffer.alloc(1300));
  const WRITES = ['range 512', 'range 512', 'range 276'];

  it.each([1, 7, 100_000])('decodes data written %i bytes at a time', (size) => {
    const data = Buffer.from(Array.from({ length: 9000 }, (_, i) => (i * i) % 977).join());
    const packed = deflateRawSync(data);
    const sink = new ByteArrayOutputStream();
    const out = new InflaterOutputStream(sink, new Inflater(true), 100);
    for (let i = 0; i < packed.length; i += size) out.write(size === 1 ? packed[i] : packed.subarray(i, i + size));
    expect(Buffer.compare(sink.toByteArray(), data)).toBe(0);
  });

  it('ignores what follows the stream, and leaves a given inflater open', () => {
    const [sink, inflater] = [new LoggingSink(), new Inflater()];
    const out = new InflaterOutputStream(sink, inflater);
    out.write(Buffer.concat([zeros, Buffer.alloc(2000)]));
    out.write(new Uint8Array(7));
    out.close();
    out.close();
    expect([sink.calls, inflater.getRemaining(), inflater.getTotalOut()]).toEqual([[...WRITES, 'close'], 2000, 1300]);
  });

  it('flushes and closes without an error when the stream is cut short', () => {
    const sink = new LoggingSink();
    const out = new InflaterOutputStream(sink);
    out.write(zeros, 0, zeros.length - 3);
    out.close();
    expect(sink.calls).toEqual([...WRITES, 'flush', 'close']);
  });

  it('goes on once a missing dictionary is supplied', () => {
    const [sink, inflater, dictionary] = [new LoggingSink(), new Inflater(), Buffer.alloc(4)];
    const out = new InflaterOutputStream(sink, inflater);
    const packed = deflateSync(Buffer.alloc(9), { dictionary });
    expect(failureOf(() => out.write(packed))).toBe('ZipException: ZLIB dictionary missing');
    out.flush();
    inflater.setDictionary(dictionary);
    out.flush();
    expect(sink.calls).toEqual(['flush', 'range 9', 'flush']);
  });

  it('repeats the error of damaged data, and still closes its destination', () => {
    const sink = new LoggingSink();
    const out = new InflaterOutputStream(sink);
    for (const call of [() => out.write(Uint8Array.of(1, 2, 3)), () => out.flush(), () => out.close()]) {
      expect(failureOf(call)).toBe('ZipException: incorrect header check');
    }
    expect(sink.calls).toEqual(['close']);
  });

  it('takes no writes after finish(), and no calls after close()', () => {
    const out = new InflaterOutputStream(new LoggingSink());
    out.write(zeros);
    out.finish();
    expect(failureOf(() => out.write(1))).toBe('IllegalStateException: Inflater has been closed');
    out.close();
    for (const call of [() => out.write(zeros, -1, 0), () => out.flush(), () => out.finish()]) {
      expect(failureOf(call)).toBe('IOException: Stream closed');
    }
  });

  it('checks its arguments', () => {
    const sink = new LoggingSink();
    expect(failureOf(() => new InflaterOutputStream(null))).toBe('NullPointerException: Null output');
    expect(failureOf(() => new InflaterOutputStream(sink, null))).toBe('NullPointerException: Null inflater');
    expect(failureOf(() => new InflaterOutputStream(sink, 512))).toBe('TypeError: Expected an Inflater');
    expect(failureOf(() => new InflaterOutputStream(sink, undefined, 2 ** 40))).toMatch(/^IllegalArgumentException/);
    expect(failureOf(() => new InflaterOutputStream(sink, undefined, 0))).toBe(
      'IllegalArgumentException: Buffer size < 1',
    );
  });
});
