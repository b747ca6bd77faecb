import { GZIPInputStream, type InputStream } from 'jinflate';
import { gzipSample, memberSample, withTrailingData } from '../../shared/samples.js';
import { bufferSize, perhapsDamaged, sourceCall, streamCall, streamLife } from '../calls.js';
import type { Argument } from '../player.js';
import { StreamPlayer } from '../stream-player.js';
import type { Subject } from '../subject.js';
import { excuseInflatingStream } from './inflater-input-stream.js';

const TRAILER_SIZE = 8;
const CORRUPT_TRAILER = '!ZipException: Corrupt GZIP trailer';

class GZIPInputStreamPlayer extends StreamPlayer {
  protected open(source: InputStream, [size]: Argument[]): InputStream {
    return new GZIPInputStream(source, size as number);
  }
}

export const gzipInputStream: Subject = {
  name: 'GZIPInputStream',
  traceCount: 120,
  excusedCount: 38,

  script(random, scale) {
    const first = memberSample(random, scale);
    const members = [first, ...(random.oneIn(2) ? [gzipSample(random, scale)] : [])];
    const whole = withTrailingData(random, Buffer.concat(members.map((member) => member.data)));
    const data = perhapsDamaged(random, whole);
    const total = members.reduce((sum, { plain }) => sum + plain.length, 0);
    // The source fails or stalls only where no later header is at stake. There, the JDK loses members in silence.
    const stalls = whole.length === first.data.length && random.oneIn(2);
    const fails = data === whole && random.oneIn(4);
    const failAt = fails ? random.between(first.bodyStart - 1, first.data.length - TRAILER_SIZE - 1) : -1;
    const calls = [
      sourceCall(random, stalls, failAt),
      `new ${bufferSize(random)}`,
      'sourcePosition',
      ...streamLife(random, () => streamCall(random, total)),
    ];
    return { data, calls };
  },

  player: (data) => new GZIPInputStreamPlayer(data),

  excuse(step, actual, earlier) {
    // The JDK tries again on whatever bytes come next. jinflate's verdict on a trailer is final.
    if (actual === CORRUPT_TRAILER && earlier.some(({ answer }) => answer === CORRUPT_TRAILER)) return 'rest';
    // One byte can show that no member follows, and the JDK reads two. Only the first header's length must be exact.
    const isAfterHeader = earlier.at(-1)?.call.startsWith('new');
    if (step.call === 'sourcePosition' && !isAfterHeader && Number(actual) === Number(step.answer) - 1) return 'step';
    return excuseInflatingStream(step, actual, earlier);
  },
};
