import { Deflater, DeflaterInputStream, type InputStream } from 'jinflate';
import { badRange, bufferSize, sourceCall } from '../calls.js';
import type { Argument } from '../player.js';
import { ScriptedSink } from '../scripted-sink.js';
import { StreamPlayer } from '../stream-player.js';
import type { Subject } from '../subject.js';
import { plainInput } from './deflater.js';

class DeflaterInputStreamPlayer extends StreamPlayer {
  readonly #sink = new ScriptedSink();
  readonly #deflater = new Deflater();

  protected override open(source: InputStream, [size]: Argument[]): InputStream {
    return new DeflaterInputStream(source, size === undefined ? undefined : this.#deflater, size as number);
  }

  protected override play(name: string, args: Argument[]): unknown {
    const stream = this.target as InputStream;
    switch (name) {
      case 'deflaterRead':
        return this.#deflater.getBytesRead();
      case 'take': {
        const bytes = stream.readNBytes(args[0] as number);
        this.#sink.write(bytes);
        return bytes.length;
      }
      case 'takeRest':
        stream.transferTo(this.#sink);
        return this.#sink.content('zlib', new Uint8Array(0));
      case 'skipRest':
        return stream.skip(2n ** 63n - 1n) > 0;
      default:
        return super.play(name, args);
    }
  }
}

export const deflaterInputStream: Subject = {
  name: 'DeflaterInputStream',
  traceCount: 40,

  script(random, scale) {
    const data = plainInput(random, scale);
    const hasDeflater = random.oneIn(2);
    const others = ['available', 'markSupported', 'mark 9', 'reset', 'read b0', 'skip 0', 'skip -1'];
    const some = (...more: string[]): string[] => random.sample([...others, `read ${badRange(random)}`, ...more], 4);
    const atEnd = ['read', 'read b4', 'skip 5', 'available'];
    // Every compressor gives eight bytes at least.
    const calls = [sourceCall(random, random.oneIn(4)), hasDeflater ? `new ${bufferSize(random)}` : 'new'];
    calls.push(...some(), `take ${random.below(8)}`, ...some(), random.oneIn(4) ? 'skipRest' : 'takeRest');
    calls.push('sourcePosition', ...some(...atEnd), 'available');
    if (random.oneIn(2)) calls.push('close', ...some(...atEnd), 'close');
    return { data, calls: [...calls, 'sourceCloseCount', ...(hasDeflater ? ['deflaterRead'] : [])] };
  },

  player: (data) => new DeflaterInputStreamPlayer(data),
  // `read` checks its arguments' types before a class can see that it is closed.
  excuse: ({ call }, actual) =>
    call.startsWith('read null') && actual === '!NullPointerException' ? 'step' : undefined,
};
