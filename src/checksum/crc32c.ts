import { RunningChecksum } from './checksum.js';
import { crc32c } from './crc32c-update.js';

/** The CRC with Castagnoli's polynomial: `java.util.zip.CRC32C`. */
export class CRC32C extends RunningChecksum {
  constructor() {
    super(0, crc32c);
  }
}
