import type { InputStream } from '../io/input-stream.js';
import { OutputStream } from '../io/output-stream.js';
import { manifestSection, peekName, takePeekedEntry } from '../zip/package-private.js';
import type { ZipOptions } from '../zip/reading/options.js';
import { ZipInputStream } from '../zip/reading/zip-input-stream.js';
import type { ZipEntry } from '../zip/zip-entry.js';
import { JarEntry } from './jar-entry.js';
import { MANIFEST_NAME, manifestLimitOf, META_DIRECTORY, readManifestEntry, refuseToVerify } from './jar-rules.js';
import { Manifest } from './manifest.js';

const INDEX_NAME = 'META-INF/INDEX.LIST';

/**
 * A {@link ZipInputStream} that reads a jar's manifest: `java.util.jar.JarInputStream`. It checks no signatures.
 * As in Java, the manifest counts only as the first entry, or the second after `META-INF/`, and then neither is listed.
 */
export class JarInputStream extends ZipInputStream {
  #manifest: Manifest | null = null;
  readonly #manifestLimit: number;
  /** Old tools put an index first and the manifest after it, where `getNextEntry` meets it on its second call. */
  #lateManifest: 'none' | 'after-next' | 'next' = 'none';

  /**
   * Reads the manifest, and the header of the entry after it.
   * @throws UnsupportedOperationException if `verify` is `true`.
   */
  constructor(source: InputStream, verify?: boolean, options?: ZipOptions);
  constructor(source: InputStream, options: ZipOptions);
  constructor(source: InputStream, second?: boolean | ZipOptions, third?: ZipOptions) {
    if (second === null || !['undefined', 'boolean', 'object'].includes(typeof second)) {
      throw new TypeError('Expected verify or options: pass a charset as { charset }');
    }
    const options = typeof second === 'object' ? second : third;
    refuseToVerify(second, options);
    super(source, undefined, options);
    this.#manifestLimit = manifestLimitOf(options);

    let name = this.#nextName();
    if (name === META_DIRECTORY) {
      this[takePeekedEntry]().transferTo(OutputStream.nullOutputStream());
      name = this.#nextName();
    }
    if (name === MANIFEST_NAME) {
      this.#readManifest(this[takePeekedEntry]());
      name = this.#nextName();
    }
    if (name === INDEX_NAME) this.#lateManifest = 'after-next';
  }

  #nextName(): string | undefined {
    return this[peekName]()?.toUpperCase();
  }

  #readManifest(entry: InputStream): void {
    this.#manifest = new Manifest();
    readManifestEntry(this.#manifest, entry, this.#manifestLimit);
  }

  /** The manifest, or `null` if the jar does not start with one. */
  getManifest(): Manifest | null {
    return this.#manifest;
  }

  /** Moves to the next entry, or returns `null`. */
  override getNextEntry(): ZipEntry | null {
    let entry = super.getNextEntry();
    if (this.#lateManifest === 'next' && entry?.getName().toUpperCase() === MANIFEST_NAME) {
      this.#readManifest(this);
      entry = super.getNextEntry();
    }
    this.#lateManifest = this.#lateManifest === 'after-next' ? 'next' : 'none';
    return entry;
  }

  /** {@link getNextEntry}, with the type of what it returns. */
  getNextJarEntry(): JarEntry | null {
    return this.getNextEntry() as JarEntry | null;
  }

  /** Makes a {@link JarEntry} with its section of the manifest. */
  protected override createZipEntry(name: string): ZipEntry {
    const entry = new JarEntry(name);
    entry[manifestSection] = this.#manifest?.getAttributes(name) ?? null;
    return entry;
  }
}
