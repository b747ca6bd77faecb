import { requireNonNull } from '../io/arguments.js';
import { IllegalArgumentException, IOException } from '../io/exceptions.js';
import { NameMap } from '../zip/name-map.js';
import { centralDirectory, openRecord } from '../zip/package-private.js';
import type { ZipFileOptions } from '../zip/reading/options.js';
import { checkMode, type ZipFile } from '../zip/reading/zip-file.js';
import { listedEntry } from '../zip/reading/zip-listing.js';
import type { CentralRecord } from '../zip/records/central-record.js';
import { checkName } from '../zip/zip-entry.js';
import type { Attributes } from './attributes.js';
import { JarEntry } from './jar-entry.js';
import { MANIFEST_NAME, manifestLimitOf, META_DIRECTORY, readManifestEntry, refuseToVerify } from './jar-rules.js';
import { Manifest } from './manifest.js';

/** Releases of Java, by their feature number. */
export const enum Release {
  /** The last before multi-release jars. */
  Base = 8,
  /** The one whose behaviour this library follows. */
  Runtime = 25,
}

const VERSIONS_DIRECTORY = 'META-INF/versions/';

/** What follows the source in a `JarFile`'s constructor. The options may come early, as the last. */
export type JarFileArguments =
  | [verify?: boolean, mode?: number, version?: number, options?: ZipFileOptions]
  | [verify: boolean | undefined, mode: number | undefined, options: ZipFileOptions]
  | [verify: boolean | undefined, options: ZipFileOptions]
  | [options: ZipFileOptions];

export interface JarSettings {
  readonly mode: number;
  readonly version: number;
  readonly options: ZipFileOptions;
}

export function jarSettingsOf(args: JarFileArguments): JarSettings {
  const index = args.findIndex((arg) => typeof arg === 'object' && arg !== null);
  const options = (args[index] ?? {}) as ZipFileOptions;
  const [verify, mode, version = Release.Base] = args.slice(0, index === -1 ? undefined : index) as [
    unknown,
    number?,
    number?,
  ];
  if (verify !== undefined && typeof verify !== 'boolean')
    throw new TypeError('Expected verify or options: pass a charset as { charset }');
  refuseToVerify(verify, options);
  if (!Number.isInteger(requireNonNull(version)))
    throw new IllegalArgumentException("version must be a release's number, such as 17");
  return { mode: checkMode(mode), version: Math.max(version, Release.Base), options };
}

const contents = /* @__PURE__ */ Symbol('contents');
const baseName = /* @__PURE__ */ Symbol('baseName');

/** An entry of a `JarFile`. It has no `#private` fields, so that it can be cloned. */
class JarFileEntry extends JarEntry {
  declare [contents]: JarContents;
  /** The name that it was asked for by, which for a versioned entry is not its own. */
  declare [baseName]: string;

  override getName(): string {
    return this[baseName];
  }

  override getAttributes(): Attributes | null {
    return this[contents].getManifest()?.getAttributes(this.getRealName()) ?? null;
  }
}

/** All that a `JarFile` adds to a `ZipFile`. There is a `JarFile` class on each of the two `ZipFile` classes. */
export class JarContents {
  private manifest: Manifest | null | undefined;
  private multiRelease: boolean | undefined;
  /** Those up to the one asked for that have a folder, latest first. */
  private versions: number[] | undefined;

  constructor(
    private readonly zip: ZipFile,
    private readonly settings: JarSettings,
  ) {}

  getManifest(): Manifest | null {
    if (this.manifest !== undefined) return this.manifest;
    const isManifest = ({ name }: CentralRecord): boolean =>
      name.length === MANIFEST_NAME.length && /^META-INF\/MANIFEST\.MF$/i.test(name);
    const record = this.zip[centralDirectory].records.filter(isManifest).pop();
    if (!record) return (this.manifest = null);
    const manifest = new Manifest();
    readManifestEntry(manifest, this.zip[openRecord](record), manifestLimitOf(this.settings.options));
    return (this.manifest = manifest);
  }

  isMultiRelease(): boolean {
    try {
      this.multiRelease ??= this.getManifest()?.getMainAttributes().getValue('Multi-Release')?.toLowerCase() === 'true';
    } catch (error) {
      if (!(error instanceof IOException)) throw error;
      this.multiRelease = false; // As in Java, only `getManifest` reports a manifest that cannot be read.
    }
    return this.multiRelease;
  }

  getVersion(): number {
    return this.isMultiRelease() ? this.settings.version : Release.Base;
  }

  newEntry(record: CentralRecord, name = record.name): JarEntry {
    return Object.assign(listedEntry(new JarFileEntry(record.name), record), { [contents]: this, [baseName]: name });
  }

  getEntry(name: string): JarEntry | null {
    checkName(name);
    const directory = this.zip[centralDirectory];
    const mayHaveVersions = !name.startsWith(META_DIRECTORY) && !name.endsWith('/');
    if (mayHaveVersions && this.settings.version > Release.Base && this.isMultiRelease()) {
      this.versions ??= this.listVersions();
      for (const version of this.versions) {
        const record = directory.find(`${VERSIONS_DIRECTORY}${version}/${name}`);
        if (record) return this.newEntry(record, name);
      }
    }
    const record = directory.findFileOrFolder(name);
    return record ? this.newEntry(record) : null;
  }

  private listVersions(): number[] {
    const versions = new Set(this.zip[centralDirectory].records.map(({ name }) => splitVersion(name)?.version ?? 0));
    return [...versions]
      .filter((version) => version >= Release.Base && version <= this.settings.version)
      .sort((a, b) => b - a);
  }

  /** `getEntry` is the `JarFile`'s, which a subclass may have overridden. */
  *versionedEntries(getEntry: (name: string) => JarEntry | null): IterableIterator<JarEntry> {
    const seen = new NameMap<true>();
    for (const record of this.zip[centralDirectory].records) {
      if (!this.isMultiRelease()) {
        yield this.newEntry(record);
        continue;
      }
      const { version, name } = splitVersion(record.name) ?? { version: 0, name: record.name };
      if (!(version <= this.settings.version) || (version > 0 && name === '') || seen.has(name)) continue;
      seen.set(name, true);
      const entry = getEntry(name);
      if (entry) yield entry;
    }
  }
}

/** Takes apart a name in the folder of versions. The version is NaN if there is none, or it is no number. */
function splitVersion(name: string): { version: number; name: string } | undefined {
  if (!name.startsWith(VERSIONS_DIRECTORY)) return undefined;
  const [, digits, rest = ''] = /^(\d{1,9})\/(.*)$/s.exec(name.slice(VERSIONS_DIRECTORY.length)) ?? [];
  return { version: Number(digits), name: rest };
}
