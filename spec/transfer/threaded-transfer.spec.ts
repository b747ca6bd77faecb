import { spawnSync } from 'node:child_process';
import { PassThrough, Readable, Writable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import fc from 'fast-check';
import { ByteArrayOutputStream, InterruptedIOException, IOException } from 'jinflate';
import { ThreadedTransfer } from '../../src/transfer/index.js';
import { settle } from '../async/support.js';
import { bytesOf, LoggingSink, ScriptedSource, ShortSource, textOf } from '../io/sources.js';

const never = () => new Promise(() => {});

/** Keeps the very arrays that it is given, and waits for `pace` after each. */
function output(pace = () => undefined) {
  const chunks = [];
  const calls = [];
  return {
    chunks,
    calls,
    text: () => textOf(Buffer.concat(chunks)),
    write(bytes) {
      chunks.push(bytes);
      calls.push(textOf(bytes));
      return pace();
    },
    flush: () => calls.push('flush'),
    close: () => calls.push('close'),
    abort: () => calls.push('abort'),
  };
}

/** A transfer with a ring of 2 × 4 bytes. */
function smallTransfer(...outputs) {
  const transfer = new ThreadedTransfer('test', 4, 2);
  for (const out of outputs) transfer.addOutput(out);
  return transfer;
}

const hasSettled = (promise) => Promise.race([promise.then(() => true), settle().then(() => false)]);

describe('ThreadedTransfer', () => {
  it('keeps the order of writes that were not awaited, for outputs of any pace added at any time', async () => {
    const step = fc.oneof(fc.string({ maxLength: 20 }), fc.nat(4), fc.boolean());
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 30 }), async (steps) => {
        const outputs = [{ out: output(), expected: '' }];
        const transfer = smallTransfer(outputs[0].out);
        const pending = [];
        for (const next of steps) {
          if (typeof next === 'string') {
            pending.push(transfer.write(bytesOf(next)));
            for (const each of outputs) each.expected += next;
          } else if (typeof next === 'number') {
            const out = output(async () => {
              for (let i = 0; i < 3 * next; i++) await null;
            });
            transfer.addOutput(out);
            outputs.push({ out, expected: '' });
          } else if (next) pending.push(transfer.flush());
          else await null;
        }
        await Promise.all([...pending, transfer.close()]);
        for (const { out, expected } of outputs) {
          expect([out.text(), out.calls.at(-1)]).toEqual([expected, 'close']);
          expect(out.chunks.every(({ length }) => length > 0 && length <= transfer.frame_size)).toBe(true);
        }
      }),
      { seed: 11, numRuns: 200 },
    );
  });

  it('waits only while the ring is full, and lets a fast output get just a ring ahead', async () => {
    let release;
    const [slow, fast] = [output(() => new Promise((resolve) => (release = resolve))), output()];
    const transfer = smallTransfer(slow, fast);
    expect(await hasSettled(transfer.write(bytesOf('abcdefgh')))).toBe(true);
    const waiting = transfer.write(bytesOf('ijk'));
    expect([await hasSettled(waiting), slow.text(), fast.text()]).toEqual([false, 'abcd', 'abcdefgh']);
    release();
    expect(await hasSettled(waiting)).toBe(true);
  });

  it('reads a source no further ahead of a slow output than the ring and a frame', async () => {
    const source = new ShortSource(new Uint8Array(400), 100);
    let lead = 0;
    let written = 0;
    const transfer = smallTransfer({
      async write(bytes) {
        await settle();
        lead = Math.max(lead, source.position - written);
        written += bytes.length;
      },
    });
    expect(await transfer.slurp(source)).toBe(400);
    await transfer.close();
    expect([written, lead, source.closes]).toEqual([400, 12, 1]);
  });

  it('lets the caller reuse a small array without awaiting', async () => {
    const out = output(turn);
    const transfer = smallTransfer(out);
    const array = new Int8Array(3);
    for (const byte of bytesOf('abcde')) void transfer.write(array.fill(byte), 1, 2);
    void transfer.write(33);
    await transfer.close();
    expect(out.text()).toBe('aabbccddee!');
  });

  it('flushes and closes in their places among the writes', async () => {
    const out = output(turn);
    const transfer = smallTransfer(out);
    await Promise.all([transfer.write(97), transfer.flush(), transfer.write(98), transfer.close(), transfer.close()]);
    transfer.destroy();
    transfer.abort();
    expect([out.calls, transfer.getState()]).toEqual([['a', 'flush', 'b', 'close'], ThreadedTransfer.CLOSED]);
    await expect(transfer.write(1)).rejects.toThrow('test: transfer closed');
    expect(() => transfer.addOutput(out)).toThrow(IOException);
  });

  describe('with an output that fails', () => {
    const failure = new Error('disk full');
    const failing = () => output(() => Promise.reject(failure));

    it('reports it once to onError, and goes on with the others', async () => {
      const [bad, good, onError] = [failing(), output(), jest.fn()];
      const transfer = smallTransfer(good);
      transfer.addOutput(bad, onError);
      await transfer.write(bytesOf('more than the ring holds'));
      await transfer.close();
      expect([good.text(), bad.calls]).toEqual(['more than the ring holds', ['more', 'abort']]);
      expect(onError.mock.calls).toEqual([[failure]]);
    });

    it('rejects close() without onError, after closing the others', async () => {
      const good = output(turn);
      const transfer = smallTransfer(failing(), good);
      await transfer.write(97);
      await expect(transfer.close()).rejects.toBe(failure);
      expect(good.calls).toEqual(['a', 'close']);
    });

    it('rejects close() with what onError throws', async () => {
      const transfer = smallTransfer();
      transfer.addOutput({ write() {}, close: () => Promise.reject(failure) }, () => {
        throw new IOException('from the handler');
      });
      await expect(transfer.close()).rejects.toThrow('from the handler');
    });

    it('rejects writes while no output is left, and takes them again for a new one', async () => {
      const transfer = smallTransfer();
      await expect(transfer.write(1)).rejects.toThrow(IOException);
      transfer.addOutput(failing(), () => {});
      await expect(transfer.write(new Uint8Array(20))).rejects.toMatchObject({ name: 'IOException', cause: failure });
      const late = output();
      transfer.addOutput(late);
      await transfer.write(bytesOf('a fresh start'));
      await transfer.close();
      expect(late.text()).toBe('a fresh start');
    });

    it('serves a late output when the only earlier one fails with writes waiting', async () => {
      const [transfer, late] = [smallTransfer(), output()];
      transfer.addOutput(failing(), () => {});
      void transfer.write(new Uint8Array(50));
      transfer.addOutput(late);
      await transfer.write(bytesOf('late'));
      await transfer.close();
      expect(late.text()).toBe('late');
    });
  });

  describe('when aborted', () => {
    it.each(['abort', 'destroy'])('by %s, rejects all that waits and closes no output as complete', async (method) => {
      const [stuck, java] = [output(never), new LoggingSink()];
      const transfer = smallTransfer(stuck, java);
      const source = new PassThrough();
      const waiting = [transfer.write(bytesOf('more than the ring')), transfer.flush(), transfer.slurp(source)];
      await settle();
      transfer[method]();
      expect(transfer.getState()).toBe('ABORTED');
      for (const { reason } of await Promise.allSettled([...waiting, transfer.write(1), transfer.close()])) {
        expect(reason).toBeInstanceOf(InterruptedIOException);
      }
      expect([stuck.calls, java.calls.at(-1), source.destroyed]).toEqual([['more', 'abort'], 'close', true]);
    });

    it('leaves no unhandled rejection from calls that were not awaited, unless they were refused', () => {
      // Jest hides unhandled rejections, so this runs the built package in a process of its own.
      const script = `
        process.on('unhandledRejection', (error) => console.log(error.name));
        const transfer = new (require('jinflate').ThreadedTransfer)('test', 4, 2);
        transfer.addOutput({ write: () => new Promise(() => {}) });
        transfer.write(new Uint8Array(20));
        transfer.flush();
        transfer.write('text');
        transfer.abort();`;
      expect(spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' }).stdout).toBe('TypeError\n');
    });

    it('tells a ReadableStream why it is cancelled', async () => {
      const [transfer, cancel] = [smallTransfer(output()), jest.fn()];
      const slurping = transfer.slurp(new ReadableStream({ cancel }));
      transfer.abort();
      await expect(slurping).rejects.toThrow(InterruptedIOException);
      expect(cancel.mock.calls).toEqual([[expect.any(InterruptedIOException)]]);
    });

    it('by a timer, stops a slurp whose source and outputs never wait', async () => {
      const transfer = smallTransfer({ write() {} });
      const giveUpAt = Date.now() + 10_000;
      const endless = { read: () => (Date.now() < giveUpAt ? 1 : -1), close() {} };
      setTimeout(() => transfer.abort());
      await expect(transfer.slurp(endless)).rejects.toThrow(InterruptedIOException);
    });

    it('rejects a close() that is stuck', async () => {
      const transfer = smallTransfer({ write() {}, close: never });
      const closing = transfer.close();
      await settle();
      transfer.abort();
      await expect(closing).rejects.toThrow(InterruptedIOException);
    });
  });

  describe('with streams', () => {
    it('writes to an OutputStream, a WritableStream and a Node Writable, and ends them', async () => {
      const [java, web, node] = [new ByteArrayOutputStream(), output(turn), new PassThrough({ highWaterMark: 2 })];
      const transfer = smallTransfer(java, new WritableStream(web), node);
      const fromNode = node.toArray();
      await transfer.slurp(Readable.from([bytesOf('one stream, ')]));
      await transfer.slurp(new Blob(['three outputs']).stream());
      await transfer.close();
      const texts = [java.toString(), web.text(), textOf(Buffer.concat(await fromNode))];
      expect([...texts, web.calls.at(-1)]).toEqual([...Array(3).fill('one stream, three outputs'), 'close']);
    });

    it.each([
      ['fails a write', (stream) => (stream._write = (_chunk, _encoding, done) => done(new Error('no')))],
      ['is destroyed in a write', (stream) => (stream._write = () => stream.destroy())],
      ['was destroyed before', (stream) => stream.destroy()],
    ])('drops a Node Writable that %s', async (_name, spoil) => {
      const [stream, onError, transfer] = [new Writable(), jest.fn(), smallTransfer(output())];
      spoil(stream);
      transfer.addOutput(stream, onError);
      await transfer.write(new Uint8Array(30));
      await transfer.close();
      expect(onError).toHaveBeenCalledTimes(1);
    });

    it('unlocks web streams when it has finished with them', async () => {
      const [source, out] = [new Blob(['text']).stream(), new WritableStream()];
      const transfer = smallTransfer(out);
      await transfer.slurp(source);
      await transfer.close();
      await settle();
      expect([source.locked, out.locked]).toEqual([false, false]);
    });

    it('closes an async iterable that has a close() of its own', async () => {
      const source = {
        async *[Symbol.asyncIterator]() {
          yield new ArrayBuffer(3);
        },
        close: jest.fn(),
      };
      expect([await smallTransfer(output()).slurp(source), source.close.mock.calls]).toEqual([3, [[]]]);
    });

    it('rejects an InputStream that reads 0 bytes, and closes it', async () => {
      const source = Object.assign(new ScriptedSource(['a', '']), { close: jest.fn() });
      await expect(smallTransfer(output()).slurp(source)).rejects.toThrow(IOException);
      expect(source.close).toHaveBeenCalledTimes(1);
    });

    it("passes on a source's failure, and stays open", async () => {
      const transfer = smallTransfer(output());
      await expect(transfer.slurp(new ScriptedSource([new IOException('gone')]))).rejects.toThrow('gone');
      await expect(transfer.slurp(Readable.from(['text']))).rejects.toThrow(TypeError);
      expect(transfer.getState()).toBe(ThreadedTransfer.OPEN);
    });
  });

  it('checks its arguments', async () => {
    expect(() => new ThreadedTransfer('test', 0)).toThrow('frameSize <= 0');
    expect(() => new ThreadedTransfer('test', 1, 1.5)).toThrow('frameCount <= 0');
    expect(() => smallTransfer({})).toThrow(TypeError);
    await expect(smallTransfer(output()).write(new Uint8Array(1), 1, 1)).rejects.toThrow('out of bounds');
  });
});

describe('when the only output fails,', () => {
  /** An output whose first write waits until `fail` is called. */
  function doomed() {
    const out = output(() => new Promise((_, reject) => (out.fail = () => reject(new Error('gone')))));
    return out;
  }

  it('slurp rejects although its source is idle, and closes the source', async () => {
    const out = doomed();
    const source = new PassThrough();
    source.write('a');
    const slurped = smallTransfer(out).slurp(source);
    await settle();
    out.fail();
    await expect(slurped).rejects.toThrow('test: no output to write to');
    expect(source.destroyed).toBe(true);
  });

  it('a replacement that onError adds while the ring is full gets what is written next', async () => {
    const [out, replacement] = [doomed(), output()];
    const transfer = smallTransfer();
    transfer.addOutput(out, () => transfer.addOutput(replacement));
    const waiting = transfer.write(bytesOf('much more than the ring holds'));
    await settle();
    out.fail();
    await waiting;
    await transfer.write(bytesOf('next'));
    await transfer.close();
    expect(replacement.calls).toEqual(['next', 'close']);
  });

  it('close() rejects if onError aborts', async () => {
    const transfer = smallTransfer();
    transfer.addOutput({ write() {}, close: () => Promise.reject(new Error('gone')) }, () => transfer.abort());
    await expect(transfer.close()).rejects.toThrow(InterruptedIOException);
    expect(transfer.getState()).toBe('ABORTED');
  });

  it('close() rejects for a Node stream that was destroyed before it was added', async () => {
    const out = new PassThrough().destroy();
    await settle();
    await expect(smallTransfer(out).close()).rejects.toThrow(IOException);
  });
});

it('aborts if an array that is too long to copy is detached while it waits', async () => {
  const out = output(turn);
  const transfer = smallTransfer(out);
  const bytes = new Uint8Array(100);
  const written = transfer.write(bytes);
  await new Promise((done) => {
    const { port1 } = new MessageChannel();
    port1.postMessage(null, [bytes.buffer]);
    port1.close(done);
  });
  await expect(written).rejects.toThrow('test: an array was detached while it waited');
  expect([transfer.getState(), out.calls.at(-1)]).toEqual(['ABORTED', 'abort']);
});

it('refuses to slurp what is no source, or has a read that is not that of an InputStream', async () => {
  const transfer = smallTransfer(output());
  await expect(transfer.slurp('text')).rejects.toThrow('Expected a source');
  await expect(transfer.slurp({ async read() {} })).rejects.toThrow('Expected an InputStream');
});
