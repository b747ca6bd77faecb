import { deflateSync } from 'node:zlib';
import {
  Adler32,
  CheckedOutputStream,
  CRC32,
  Deflater,
  DeflaterOutputStream,
  GZIPOutputStream,
  Inflater,
  InflaterOutputStream,
} from 'jinflate';
import type { Random } from '../../shared/random.js';
import { badRange, bufferSize } from '../calls.js';
import type { Argument } from '../player.js';
import { SinkPlayer } from '../sink-player.js';
import type { Subject } from '../subject.js';
import type { Script } from '../trace.js';
import { plainInput } from './deflater.js';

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

class InflaterOutputStreamPlayer extends SinkPlayer {
  protected override open([size]: Argument[]): object {
    if (size === undefined) return new InflaterOutputStream(this.sink);
    return new InflaterOutputStream(this.sink, (this.part = new Inflater()), size as number);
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

/**
 * A destination that fails once, and a caller who goes on. The buffer holds one byte or all of them, so whether the
 * write that fails is the last does not depend on the compressor.
 */
function failingScript(random: Random, format: string): Script {
  const last = random.pick(['flush', 'finish', 'close']);
  const hasDeflater = !random.oneIn(3);
  const calls = random.oneIn(8) ? ["fail 'write"] : [];
  calls.push(`new ${hasDeflater ? `${random.pick([1, 512])} ` : ''}true`, 'write x6162', 'write x6162');
  calls.push(`fail '${random.pick(['write', 'write', 'flush', 'close'])}`, last, "fail '");
  const someCalls = ['write null 0 1', 'write b0', 'flush', 'finish', 'close', 'part.getBytesRead'];
  // The JDK loops for ever on a write that follows half of the end, if the deflater is the caller's and so lives on.
  if (last === 'flush' || !hasDeflater || format === 'gzip') someCalls.push('write x616263', 'write 7');
  calls.push(...random.sample(someCalls, 5), 'part.finished', 'close', 'events');
  return { data: new Uint8Array(0), calls: calls.filter((call) => hasDeflater || !call.startsWith('part.')) };
}

/** Writes and flushes, then an end that may fail, and calls after that. */
function compressingScript(random: Random, scale: number, format: string): Script {
  if (random.oneIn(2)) return failingScript(random, format);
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
  traceCount: 80,
  script(random, scale) {
    const script = compressingScript(random, scale, 'zlib');
    const hasDeflater = script.calls.includes('part.finished');
    if (hasDeflater && random.oneIn(3)) {
      script.calls.push(random.pick(['part.reset', 'part.end']), 'write x6162', 'finish', 'part.getBytesRead');
    }
    return script;
  },
  player: (data) => new DeflaterOutputStreamPlayer(data),
};

export const gzipOutputStream: Subject = {
  name: 'GZIPOutputStream',
  traceCount: 80,
  script: (random, scale) => compressingScript(random, scale, 'gzip'),
  player: (data) => new GZIPOutputStreamPlayer(data),
};

export const inflaterOutputStream: Subject = {
  name: 'InflaterOutputStream',
  traceCount: 40,
  script(random, scale) {
    const data = deflateSync(plainInput(random, scale));
    const hasInflater = random.oneIn(2);
    const getters = ['written', 'events', ...(hasInflater ? ['part.finished', 'part.getBytesWritten'] : [])];
    const perhapsFailing = (): string[] =>
      random.oneIn(3) ? [`fail '${random.pick(['write', 'write', 'flush', 'close'])}`] : [];
    const calls = [hasInflater ? `new ${random.oneIn(2) ? random.between(1, 30) : bufferSize(random)}` : 'new'];
    for (let start = 0; start < data.length && !random.oneIn(10);) {
      const length = random.between(1, data.length - start);
      calls.push(...perhapsFailing(), `withData 'write ${start} ${length}`, ...random.sample(['flush', ...getters], 2));
      start += length;
    }
    const afterwards = ['write b0', 'write null 0 1', `write ${badRange(random)}`, 'flush', 'finish', 'close'];
    calls.push(...perhapsFailing(), random.pick(['finish', 'close']), ...random.sample(afterwards, 4), ...getters);
    return { data, calls };
  },
  player: (data) => new InflaterOutputStreamPlayer(data),
  // After a failed write, `flush` goes on only if input is left, which depends on how far the decoder has read ahead.
  excuse({ answer }, actual, earlier) {
    const hasFailed = earlier.some((step) => step.answer.endsWith('write failed'));
    return hasFailed && parseInt(actual) > parseInt(answer) ? 'rest' : undefined;
  },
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
  // A null array never reaches the destination, whose failure is then still to come.
  excuse: ({ call, answer }) => (call.startsWith('write null') && answer.endsWith('write failed') ? 'rest' : undefined),
};
