import { RunningChecksum } from './checksum.js';
import { crc32 } from './crc32-update.js';

/** The checksum of gzip and zip: `java.util.zip.CRC32`. */
export class CRC32 extends RunningChecksum {
  constructor() {
    super(0, crc32);
  }
}
