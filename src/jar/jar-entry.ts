import type { Attributes } from './attributes.js';
import { manifestSection } from '../zip/package-private.js';
import { ZipEntry } from '../zip/zip-entry.js';

/** An entry of a jar: `java.util.jar.JarEntry`. */
export class JarEntry extends ZipEntry {
  /** @internal */
  [manifestSection]: Attributes | null;

  /** An entry of which only the name is known, or a copy of another. */
  constructor(nameOrEntry: string | ZipEntry) {
    super(nameOrEntry);
    this[manifestSection] = nameOrEntry instanceof JarEntry ? nameOrEntry[manifestSection] : null;
  }

  /** This entry's section of the manifest, or `null`. */
  getAttributes(): Attributes | null {
    return this[manifestSection];
  }

  /** Always `null`, as for an unsigned entry: signatures are not checked. */
  getCertificates(): null {
    return null;
  }

  /** Always `null`, as for an unsigned entry: signatures are not checked. */
  getCodeSigners(): null {
    return null;
  }

  /** The name in the archive. It differs from `getName()` only for a versioned entry of a `JarFile`. */
  getRealName(): string {
    return super.getName();
  }

  override clone(): JarEntry {
    return super.clone() as JarEntry;
  }
}
