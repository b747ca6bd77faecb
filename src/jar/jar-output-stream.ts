import { requireNonNull } from '../io/arguments.js';
import { concatenate, NO_BYTES } from '../io/bytes.js';
import type { OutputStream } from '../io/output-stream.js';
import { blocksOf } from '../zip/records/extra-field.js';
import { ZipOutputStream } from '../zip/writing/zip-output-stream.js';
import { ZipEntry } from '../zip/zip-entry.js';
import { MANIFEST_NAME } from './jar-rules.js';
import type { Manifest } from './manifest.js';

/** An empty block with this tag, in the first entry's extra field, marks a jar. */
const JAR_TAG = 0xcafe;

/** A {@link ZipOutputStream} that writes a jar: `java.util.jar.JarOutputStream`. */
export class JarOutputStream extends ZipOutputStream {
  #isFirstEntry = true;

  /** Writes `manifest`, if there is one, as the first entry. */
  constructor(out: OutputStream, manifest?: Manifest) {
    super(out);
    if (manifest === undefined) return;
    requireNonNull(manifest, 'man');
    this.putNextEntry(new ZipEntry(MANIFEST_NAME));
    manifest.write(this);
    this.closeEntry();
  }

  /** As {@link ZipOutputStream.putNextEntry}. The first entry also gets the mark of a jar in its extra field. */
  override putNextEntry(entry: ZipEntry): void {
    if (this.#isFirstEntry && entry instanceof ZipEntry) {
      const extra = entry.getExtra() ?? NO_BYTES;
      if (!blocksOf(extra).some(({ tag }) => tag === JAR_TAG)) {
        entry.setExtra(concatenate([Uint8Array.of(JAR_TAG & 0xff, JAR_TAG >> 8, 0, 0), extra]));
      }
      this.#isFirstEntry = false;
    }
    super.putNextEntry(entry);
  }
}
