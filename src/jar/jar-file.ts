import type { BinaryData } from '../io/bytes.js';
import { newEntry } from '../zip/package-private.js';
import { ZipFile } from '../zip/reading/zip-file.js';
import type { ZipEntries } from '../zip/reading/zip-listing.js';
import type { CentralRecord } from '../zip/records/central-record.js';
import type { ZipEntry } from '../zip/zip-entry.js';
import { JarContents, type JarFileArguments, jarSettingsOf, Release } from './jar-contents.js';
import type { JarEntry } from './jar-entry.js';
import { MANIFEST_NAME } from './jar-rules.js';
import type { Manifest } from './manifest.js';

/**
 * A {@link ZipFile} that knows a jar's manifest and versions: `java.util.jar.JarFile`. It checks no signatures.
 * The `JarFile` of `jinflate/node` also takes a path.
 */
export class JarFile extends ZipFile {
  /** Where a jar keeps its manifest. */
  static readonly MANIFEST_NAME = MANIFEST_NAME;

  /** 8: the version that sees no versioned entries. */
  static baseVersion(): number {
    return Release.Base;
  }

  /** 25: the release of Java that this library follows. */
  static runtimeVersion(): number {
    return Release.Runtime;
  }

  readonly #contents: JarContents;

  /**
   * Takes `(source, verify?, mode?, version?, options?)`. `version` is a release of Java, such as 17, whose entries
   * a multi-release jar should give.
   * @throws UnsupportedOperationException if `verify` is `true`.
   */
  constructor(source: BinaryData, ...rest: JarFileArguments) {
    const settings = jarSettingsOf(rest);
    super(source, settings.options);
    this.#contents = new JarContents(this, settings);
  }

  /** The manifest, wherever it stands in the jar, or `null`. */
  getManifest(): Manifest | null {
    return this.#contents.getManifest();
  }

  /** Whether the manifest says `Multi-Release: true`. */
  isMultiRelease(): boolean {
    return this.#contents.isMultiRelease();
  }

  /** The version whose entries it gives: 8 unless the jar is multi-release. */
  getVersion(): number {
    return this.#contents.getVersion();
  }

  /** In a multi-release jar, the entry is the latest up to {@link getVersion}, and `getRealName()` says which. */
  override getEntry(name: string): ZipEntry | null {
    return this.#contents.getEntry(name);
  }

  /** {@link getEntry}, with the type of what it returns. */
  getJarEntry(name: string): JarEntry | null {
    return this.getEntry(name) as JarEntry | null;
  }

  /** All entries, of every version, under their real names. */
  override entries(): ZipEntries<JarEntry> {
    return super.entries() as ZipEntries<JarEntry>;
  }

  override stream(): IterableIterator<JarEntry> {
    return super.stream() as IterableIterator<JarEntry>;
  }

  /** Each name once, with the entry that {@link getEntry} gives for it. */
  versionedStream(): IterableIterator<JarEntry> {
    return this.#contents.versionedEntries((name) => this.getJarEntry(name));
  }

  /** @internal */
  override [newEntry](record: CentralRecord): JarEntry {
    return this.#contents.newEntry(record);
  }
}
