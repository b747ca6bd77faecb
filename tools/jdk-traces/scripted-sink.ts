import zlib from 'node:zlib';
import { type ByteArray, ByteArrayOutputStream, IOException, OutputStream } from 'jinflate';
import { describe } from './player.js';

/** A destination that can be made to fail, the twin of java/ScriptedSink.java. */
export class ScriptedSink extends OutputStream {
  readonly bytes = new ByteArrayOutputStream();
  /** An `f` for each flush and a `c` for each close. Writes are left out: when they come is the compressor's affair. */
  events = '';
  /** The method whose next call throws. */
  failing = '';

  protected override writeRange(b: ByteArray, off: number, len: number): void {
    this.#failIf('write');
    this.bytes.write(b, off, len);
  }

  override flush(): void {
    this.events += 'f';
    this.#failIf('flush');
  }

  override close(): void {
    this.events += 'c';
    this.#failIf('close');
  }

  #failIf(method: string): void {
    if (this.failing !== method) return;
    this.failing = '';
    throw new IOException(`${method} failed`);
  }

  /** What two compressors must agree on after a flush or the end: the header, the data as it decodes, and the trailer. */
  content(format: string, dictionary: Uint8Array): string {
    const all = Buffer.from(this.bytes.toByteArray());
    const start = format === 'gzip' ? 10 : format === 'raw' ? 0 : dictionary.length > 0 ? 6 : 2;
    const options = { dictionary, info: true, finishFlush: zlib.constants.Z_SYNC_FLUSH };
    const { buffer, engine } = zlib.inflateRawSync(all.subarray(start), options) as unknown as {
      buffer: Buffer;
      engine: zlib.InflateRaw;
    };
    return `[${all.toString('hex', 0, start)}] ${describe(buffer)} [${all.toString('hex', start + engine.bytesWritten)}]`;
  }
}
