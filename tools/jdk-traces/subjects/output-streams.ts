import { Adler32, CheckedOutputStream, CRC32, Deflater, DeflaterOutputStream, GZIPOutputStream } from 'jinflate';
import type { Random } from '../../shared/random.js';
import { badRange, bufferSize } from '../calls.js';
import type { Argument } from '../player.js';
import { SinkPlayer } from '../sink-player.js';
import type { Subject } from '../subject.js';
import type { Script } from '../trace.js';
import { excuseNullArray, plainInput } from './deflater.js';

class DeflaterOutputStreamPlayer extends SinkPlayer {
  protected override open([first, syncFlush]: Argument[]): object {
    if (syncFlush === undefined) return new DeflaterOutputStream(this.sink, first as boolean);
    return new DeflaterOutputStream(this.sink, (this.part = new Deflater()), first as number, syncFlush as boolean);
  }
}

class GZIPOutputStreamPlayer extends SinkPlayer {
  protected override open([first, syncFlush]: Argument[]): object {
    if (syncFlush === undefined) return new GZIPOutputStream(this.sink, first as boolean);
    const stream = new GZIPOutputStream(this.sink, first as number, syncFlush as boolean);
    this.part = stream['def'];
    return stream;
  }
}

class CheckedOutputStreamPlayer extends SinkPlayer {
  protected override open([isCrc]: Argument[]): object {
    const stream = new CheckedOutputStream(this.sink, isCrc ? new CRC32() : new Adler32());
    this.part = stream.getChecksum();
    return stream;
  }
}

function writeCall(random: Random, length: number): string {
  const start = random.below(length + 1);
  if (random.oneIn(2)) return `withData 'write ${start} ${random.below(length - start + 1)}`;
  return random.pick([`write ${random.between(-300, 300)}`, 'write x616263', 'write b0', `write ${badRange(random)}`]);
}

/** Writes and flushes, then an end that may fail, and calls after that. */
function compressingScript(random: Random, scale: number, format: string): Script {
  const data = plainInput(random, scale);
  const syncFlush = random.oneIn(2);
  const hasDeflater = !random.oneIn(3);
  const content = `content '${format} x`;
  const getters = hasDeflater ? ['part.finished', 'part.getBytesRead', 'events'] : ['events'];
  const calls = [`new ${hasDeflater ? `${bufferSize(random)} ` : ''}${syncFlush}`];
  for (let left = random.below(8); left > 0; left--) {
    calls.push(writeCall(random, data.length));
    if (random.oneIn(3)) calls.push('flush', ...(syncFlush ? [content] : []), random.pick(getters));
  }
  const failing = random.oneIn(3) ? random.pick(['write', 'close', 'flush']) : '';
  calls.push(`fail '${failing}`, random.pick(['finish', 'close']), ...getters);
  // A write that fails loses bytes, and how many remain to be written depends on the compressor.
  if (failing === 'write') return { data, calls: [...calls, 'close', 'events', 'close', 'events'] };
  const afterwards = [writeCall(random, data.length), 'flush', 'finish', 'close', 'close'];
  return { data, calls: [...calls, content, ...random.sample(afterwards, 4), ...getters, content] };
}

export const deflaterOutputStream: Subject = {
  name: 'DeflaterOutputStream',
  traceCount: 40,
  excusedCount: 1,
  script(random, scale) {
    const script = compressingScript(random, scale, 'zlib');
    const hasDeflater = script.calls.includes('part.finished');
    if (hasDeflater && random.oneIn(3)) {
      script.calls.push(random.pick(['part.reset', 'part.end']), 'write x6162', 'finish', 'part.getBytesRead');
    }
    return script;
  },
  player: (data) => new DeflaterOutputStreamPlayer(data),
  excuse: excuseNullArray,
};

export const gzipOutputStream: Subject = {
  name: 'GZIPOutputStream',
  traceCount: 40,
  excusedCount: 1,
  script: (random, scale) => compressingScript(random, scale, 'gzip'),
  player: (data) => new GZIPOutputStreamPlayer(data),
  excuse: excuseNullArray,
};

export const checkedOutputStream: Subject = {
  name: 'CheckedOutputStream',
  traceCount: 20,
  script(random, scale) {
    const data = plainInput(random, scale);
    const otherCalls = ['flush', 'close', 'part.reset', "fail 'write", "fail 'flush", "fail 'close"];
    const calls = Array.from({ length: random.between(1, 12) }, () =>
      random.oneIn(2) ? [writeCall(random, data.length), 'part.getValue'] : random.pick(otherCalls),
    );
    return { data, calls: [`new ${random.oneIn(2)}`, ...calls.flat(), 'written', 'events'] };
  },
  player: (data) => new CheckedOutputStreamPlayer(data),
};
