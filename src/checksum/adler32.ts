import { adler32 } from './adler32-update.js';
import { RunningChecksum } from './checksum.js';

/** The checksum of zlib streams: `java.util.zip.Adler32`. */
export class Adler32 extends RunningChecksum {
  constructor() {
    super(1, adler32);
  }
}
