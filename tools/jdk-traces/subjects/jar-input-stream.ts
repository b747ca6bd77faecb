import { type InputStream, JarInputStream } from 'jinflate';
import { jarSample, manifestSample } from '../../shared/zip-samples.js';
import { perhapsDamaged, sourceCall } from '../calls.js';
import type { Argument } from '../player.js';
import type { Subject } from '../subject.js';
import { describeManifest } from '../zip-words.js';
import { excuseZipStream, walkEntries, ZipInputStreamPlayer } from './zip-input-stream.js';

class JarInputStreamPlayer extends ZipInputStreamPlayer {
  protected override open(source: InputStream): InputStream {
    return new JarInputStream(source, false);
  }

  protected override play(name: string, args: Argument[]): unknown {
    if (name === 'getManifest') return describeManifest((this.target as JarInputStream).getManifest());
    return super.play(name, args);
  }
}

export const jarInputStream: Subject = {
  name: 'JarInputStream',
  traceCount: 40,
  excusedCount: 17,

  script(random, scale) {
    const small = Math.ceil(scale / 8);
    const { data, sizes } = jarSample(random, small, perhapsDamaged(random, manifestSample(random, small)));
    const opening = [sourceCall(random, random.oneIn(5)), 'new', 'sourcePosition', 'getManifest', 'read', 'available'];
    return { data: perhapsDamaged(random, data), calls: [...opening, ...walkEntries(random, sizes), 'getManifest'] };
  },

  player: (data) => new JarInputStreamPlayer(data),
  excuse: excuseZipStream,
};
