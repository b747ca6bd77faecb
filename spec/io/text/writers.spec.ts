import fc from 'fast-check';
import {
  BufferedWriter,
  ByteArrayOutputStream,
  DataInputStream,
  DataOutputStream,
  ByteArrayInputStream,
  IOException,
  OutputStreamWriter,
  Reader,
  Writer,
} from 'jinflate';
import { failureOf, LoggingSink } from '../sources.js';

// What seeded calls can show is in the subject Writers of tools/jdk-traces.

describe('OutputStreamWriter', () => {
  it("gives Node's UTF-8 for a long text, wherever writes and flushes cut its surrogate pairs", () => {
    const text = 'a😀😀é'.repeat(5000);
    const cuts = fc.array(fc.tuple(fc.nat(text.length), fc.boolean()), { maxLength: 8 });
    fc.assert(
      fc.property(cuts, fc.boolean(), (steps, isBuffered) => {
        const out = new ByteArrayOutputStream();
        const writer = isBuffered ? new BufferedWriter(new OutputStreamWriter(out)) : new OutputStreamWriter(out);
        let start = 0;
        for (const [end, flushes] of [...steps.sort(([a], [b]) => a - b), [text.length, false]]) {
          writer.write(text, start, end - start);
          if (flushes) writer.flush();
          start = end;
        }
        writer.close();
        expect(Buffer.from(text).equals(out.toByteArray())).toBe(true);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  it('passes a long text on in pieces, without waiting for a flush', () => {
    const sink = new LoggingSink();
    new OutputStreamWriter(sink).write('a'.repeat(20_000));
    expect(sink.calls).toEqual(['range 8192', 'range 8192']);
  });

  it('closes its stream even if the last write fails', () => {
    const sink = new LoggingSink();
    sink.writeRange = () => {
      throw new IOException('full');
    };
    const writer = new OutputStreamWriter(sink).append('a');
    expect([failureOf(() => writer[Symbol.dispose]()), sink.calls]).toEqual(['IOException: full', ['close']]);
  });
});

describe('Writer', () => {
  class Units extends Writer {
    units = [];
    writeOne(c) {
      this.units.push(c);
    }
  }

  it('builds every other method on writeOne, and takes what a Reader transfers', () => {
    const writer = new Units({});
    expect(Reader.of('a😀').transferTo(writer)).toBe(3);
    expect(writer.units).toEqual([0x61, 0xd83d, 0xde00]);
  });

  it('says what to pass in place of bytes, or of a byte stream', () => {
    expect(() => new Units().write(new Uint8Array(1))).toThrow('pass a Uint16Array');
    expect(() => new BufferedWriter(new ByteArrayOutputStream())).toThrow('wrap a stream in an OutputStreamWriter');
  });
});

describe('DataOutputStream', () => {
  it('writes a string of 65,535 bytes, and any long', () => {
    const bytes = new ByteArrayOutputStream();
    const out = new DataOutputStream(bytes);
    out.writeUTF('€'.repeat(21_845));
    out.writeLong(2n ** 63n - 1n);
    const input = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
    expect([input.readUTF(), input.readLong(), out.size()]).toEqual(['€'.repeat(21_845), 2n ** 63n - 1n, 65_545]);
    expect(() => out.writeUTF(1)).toThrow('Expected a string, got number');
  });

  it('stops counting at the largest int', () => {
    const out = new DataOutputStream(new LoggingSink());
    out.written = 2 ** 31 - 2;
    out.writeInt(1);
    expect(out.size()).toBe(2 ** 31 - 1);
  });
});
