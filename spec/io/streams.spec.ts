import { runInNewContext } from 'node:vm';
import * as jinflate from 'jinflate';
import {
  BufferedInputStream,
  ByteArrayInputStream,
  ByteArrayOutputStream,
  DataInputStream,
  FilterInputStream,
  FilterOutputStream,
  InputStream,
  IOException,
  OutputStream,
  PushbackInputStream,
  SequenceInputStream,
} from 'jinflate';
import { bytesOf, failureOf, LoggingSink, ScriptedSource, ShortSource, streamOf, textOf } from './sources.js';

// What seeded calls can show is in spec/tools/jdk-traces. Java's messages here were observed on JDK 25.

describe('exceptions', () => {
  const classes = Object.entries(jinflate).filter(([name]) => name.endsWith('Exception'));

  it.each(classes)('%s has its name, message and cause', (name, Class) => {
    const cause = new Error('why');
    const error = new Class('what', cause);
    expect([error.name, error.getMessage(), error.getCause()]).toEqual([name, 'what', cause]);
    expect(error).toBeInstanceOf(jinflate.Exception);
    expect([new Class(cause).getMessage(), new Class(cause).getCause()]).toEqual(['Error: why', cause]);
  });

  it('have no message or cause by default, except that UncheckedIOException needs its cause', () => {
    expect([new IOException().message, new IOException().getCause()]).toEqual(['', null]);
    expect(failureOf(() => new jinflate.UncheckedIOException(null))).toBe('NullPointerException: ');
  });

  it('take a cause once, and never themselves', () => {
    const cause = new jinflate.EOFException();
    const error = new IOException('what');
    expect(failureOf(() => error.initCause(error))).toBe('IllegalArgumentException: Self-causation not permitted');
    expect(error.initCause(cause)).toBe(error);
    expect(error.getCause()).toBe(cause);
    expect(failureOf(() => error.initCause(null))).toBe("IllegalStateException: Can't overwrite cause with a null");
    expect(() => new IOException('what', null).initCause(cause)).toThrow("Can't overwrite cause with EOFException");
  });

  it("gives a user's subclass its own name", () => {
    class TooLate extends IOException {}
    expect(new TooLate().name).toBe('TooLate');
  });
});

describe('InputStream', () => {
  class Letters extends InputStream {
    next = 97;
    readOne() {
      return this.next <= 101 ? this.next++ : -1;
    }
  }

  it('builds every other method on readOne', () => {
    const stream = new Letters();
    expect(stream.skip(1)).toBe(1);
    expect(textOf(stream.readNBytes(2))).toBe('bc');
    const out = new ByteArrayOutputStream();
    expect(stream.transferTo(out)).toBe(2);
    expect(out.toString()).toBe('de');
    expect(failureOf(() => stream.skipNBytes(1))).toBe('EOFException: ');
  });

  it('calls an overridden public read from skip and readAllBytes', () => {
    class Counting extends FilterInputStream {
      total = 0;
      read(b, off, len) {
        const count = super.read(b, off, len);
        this.total += Math.max(count, 0);
        return count;
      }
    }
    const stream = new Counting(streamOf('abcdef'));
    InputStream.prototype.skip.call(stream, 2);
    expect(textOf(stream.readAllBytes())).toBe('cdef');
    expect(stream.total).toBe(6);
  });

  it('returns the bytes in hand when readOne fails in a bulk read', () => {
    const script = new ScriptedSource(['a', 'b', new IOException('once')]);
    const stream = new (class extends InputStream {
      readOne = () => script.read();
    })();
    expect(stream.read(new Uint8Array(5))).toBe(2);
  });

  it('takes signed arrays, views and arrays of other realms', () => {
    const signed = new Int8Array(new ArrayBuffer(8), 3, 2);
    new ByteArrayInputStream(runInNewContext('Uint8Array.of(255, 1)')).read(signed);
    expect([...signed]).toEqual([-1, 1]);
    expect(new ByteArrayInputStream(signed).read()).toBe(255);
  });

  it('refuses null, other types, and lengths that are no whole numbers', () => {
    const stream = streamOf('abc');
    expect(failureOf(() => stream.read(null))).toBe('NullPointerException: ');
    expect(failureOf(() => stream.read([0]))).toMatch(/^TypeError: .*pass a Uint8Array/);
    expect(failureOf(() => stream.read(new Uint8Array(4), 0, 1.5))).toMatch(/^IndexOutOfBoundsException/);
    expect(failureOf(() => stream.readNBytes(NaN))).toBe('IllegalArgumentException: len < 0');
  });

  it('has a null stream that is empty until closed', () => {
    const stream = InputStream.nullInputStream();
    expect([stream.read(), stream.skip(3), stream.read(new Uint8Array(0))]).toEqual([-1, 0, 0]);
    stream.close();
    expect(failureOf(() => stream.skip(0))).toBe('IOException: Stream closed');
  });
});

describe('the super.read trap', () => {
  it.each([FilterInputStream, BufferedInputStream, jinflate.InflaterInputStream])('names the cure in %p', (Base) => {
    class Ported extends Base {
      readRange(b, off, len) {
        return super.read(b, off, len);
      }
    }
    const stream = new Ported(streamOf('abc'));
    for (let attempt = 0; attempt < 2; attempt++) {
      expect(failureOf(() => stream.read(new Uint8Array(2)))).toMatch(/^IllegalStateException: .*super\.readRange\(\)/);
    }
  });

  it('names the cure for super.write', () => {
    class Ported extends FilterOutputStream {
      writeOne(b) {
        super.write(b);
      }
    }
    expect(failureOf(() => new Ported(new LoggingSink()).write(1))).toMatch(/super\.writeOne\(\)/);
  });

  it('names the cure in a Reader', () => {
    class Ported extends jinflate.InputStreamReader {
      readRange(cbuf, off, len) {
        return super.read(cbuf, off, len);
      }
    }
    const reader = new jinflate.BufferedReader(new Ported(streamOf('abc')));
    expect(failureOf(() => reader.readLine())).toMatch(/super\.readRange\(\)/);
  });

  it('tells a subclass that overrides nothing what to override', () => {
    expect(failureOf(() => new (class extends InputStream {})().read())).toMatch(/override readOne\(\) or readRange/);
  });

  it('lets readRange call this.read again on purpose, time after time', () => {
    class WithoutDots extends FilterInputStream {
      readRange(b, off, len) {
        const count = super.readRange(b, off, Math.min(len, 1));
        return count === 1 && b[off] === 46 ? this.read(b, off, len) : count;
      }
    }
    const stream = new WithoutDots(streamOf(`${'.'.repeat(20)}x`.repeat(50)));
    expect(textOf(stream.readAllBytes())).toBe('x'.repeat(50));
  });
});

describe('ByteArrayInputStream', () => {
  it('clips its range to the array, and has its first mark at the offset', () => {
    const stream = new ByteArrayInputStream(bytesOf('abcdef'), 2, 100);
    expect([stream.skip(-1), stream.available(), textOf(stream.readAllBytes())]).toEqual([0, 4, 'cdef']);
    expect(stream.read(new Uint8Array(1), 0, 0)).toBe(-1);
    stream.close();
    stream.reset();
    expect(stream.read()).toBe(99);
  });
});

describe('ByteArrayOutputStream', () => {
  it('grows, and hands out copies', () => {
    const out = new ByteArrayOutputStream(0);
    out.write(0x161);
    out.write(bytesOf('b'.repeat(100)), 1, 99);
    const copy = out.toByteArray();
    out.reset();
    out.write(0);
    expect([textOf(copy), out.size()]).toEqual([`a${'b'.repeat(99)}`, 1]);
  });

  it('makes a string with a high byte, and refuses an unknown charset', () => {
    const out = new ByteArrayOutputStream();
    out.write(200);
    expect(out.toString(0x102).charCodeAt(0)).toBe(712);
    expect(failureOf(() => out.toString('nope'))).toBe('UnsupportedEncodingException: nope');
  });
});

describe('FilterOutputStream', () => {
  it('passes an array on byte by byte, and flushes and closes once', () => {
    const sink = new LoggingSink();
    const out = new FilterOutputStream(sink);
    out.write(Int8Array.of(1, -2));
    out.close();
    out.close();
    expect(sink.calls).toEqual(['byte 1', 'byte -2', 'flush', 'close']);
  });

  it('closes its destination when flushing fails', () => {
    const sink = new LoggingSink();
    sink.flush = () => {
      throw new IOException('full');
    };
    expect(failureOf(() => new FilterOutputStream(sink).close())).toBe('IOException: full');
    expect(sink.calls).toEqual(['close']);
  });

  it('fails on a null stream that has been closed', () => {
    const out = new FilterOutputStream(OutputStream.nullOutputStream());
    out.write(1);
    out.close();
    expect(failureOf(() => out.write(1))).toBe('IOException: Stream closed');
  });
});

describe('BufferedInputStream and PushbackInputStream', () => {
  it('refuse a size that is not positive', () => {
    expect(failureOf(() => new BufferedInputStream(streamOf(''), 0))).toBe(
      'IllegalArgumentException: Buffer size <= 0',
    );
    expect(failureOf(() => new PushbackInputStream(streamOf(''), NaN))).toBe('IllegalArgumentException: size <= 0');
  });

  it.each([BufferedInputStream, PushbackInputStream])(
    '%p closes its source once, and is closed without one',
    (Class) => {
      const source = new ShortSource(bytesOf('a'), 1);
      const stream = new Class(source);
      stream.close();
      stream.close();
      expect(source.closes).toBe(1);
      expect(failureOf(() => new Class(null).read())).toBe('IOException: Stream closed');
    },
  );

  it('keeps a mark with a huge limit over a large read', () => {
    const data = Buffer.alloc(1_000_000, 'abcdefg');
    const stream = new BufferedInputStream(new ByteArrayInputStream(data));
    stream.mark(0x7fffffff);
    stream.readAllBytes();
    stream.reset();
    expect(Buffer.compare(stream.readAllBytes(), data)).toBe(0);
  });

  it('reads on after the source has thrown', () => {
    const stream = new BufferedInputStream(new ScriptedSource(['a', new IOException('once'), 'b']));
    expect([stream.read(), failureOf(() => stream.read()), stream.read()]).toEqual([97, 'IOException: once', 98]);
  });
});

describe('SequenceInputStream', () => {
  it('takes each stream of an iterable only when it is needed, and closes it at its end', () => {
    const made = [];
    const stream = new SequenceInputStream(
      (function* () {
        for (const text of ['a', '', 'b']) yield (made[made.length] = new ShortSource(bytesOf(text), 1));
      })(),
    );
    expect([stream.read(), made.length]).toEqual([97, 1]);
    expect(textOf(stream.readAllBytes())).toBe('b');
    expect(made.map((source) => source.closes)).toEqual([1, 1, 1]);
  });

  it('passes over 100,000 empty streams of an Enumeration', () => {
    let left = 100_000;
    const empty = streamOf('');
    const streams = { hasMoreElements: () => left >= 0, nextElement: () => (left-- > 0 ? empty : streamOf('z')) };
    expect(new SequenceInputStream(streams).read()).toBe(122);
  });

  it('closes all its streams and throws the first failure', () => {
    const failing = Object.assign(streamOf('a'), {
      close() {
        throw new IOException('first');
      },
    });
    const second = new ShortSource(bytesOf('b'), 1);
    expect(failureOf(() => new SequenceInputStream(failing, second).close())).toBe('IOException: first');
    expect(second.closes).toBe(1);
  });

  it('meets a null stream when it reaches it', () => {
    expect(failureOf(() => new SequenceInputStream(streamOf(''), null).read())).toBe('NullPointerException: ');
  });
});

describe('DataInputStream', () => {
  it('reads U+0000 and a surrogate pair in modified UTF-8', () => {
    const data = Buffer.from('000b41c080c3a9eda0bdedb880', 'hex');
    expect(new DataInputStream(new ShortSource(data, 1)).readUTF()).toBe('A\0é😀');
  });

  it('reads a line that is longer than its pieces', () => {
    const line = 'abcé'.repeat(640);
    const stream = new DataInputStream(streamOf(`${line}\rz`));
    expect([stream.readLine(), stream.readLine(), stream.readLine()]).toEqual([line, 'z', null]);
  });
});

describe('a buffer size that is no int', () => {
  it.each([
    ['BufferedInputStream', (size) => new BufferedInputStream(streamOf(''), size)],
    ['PushbackInputStream', (size) => new PushbackInputStream(streamOf(''), size)],
    ['ByteArrayOutputStream', (size) => new ByteArrayOutputStream(size)],
  ])('is an IllegalArgumentException in %s', (_name, make) => {
    expect(failureOf(() => make(2 ** 40))).toMatch(/^IllegalArgumentException/);
  });
});

describe('PushbackInputStream', () => {
  it('shows unreadRange the arrays that are put back, but as in Java not a single byte', () => {
    const lengths = [];
    const stream = new (class extends PushbackInputStream {
      unreadRange(b, off, len) {
        lengths.push(len);
        super.unreadRange(b, off, len);
      }
    })(streamOf('!'), 9);
    stream.unread(0x66);
    stream.unread(bytesOf('de'));
    stream.unread(bytesOf('.abc.'), 1, 3);
    expect([textOf(stream.readAllBytes()), lengths]).toEqual(['abcdef!', [2, 3]]);
  });
});
