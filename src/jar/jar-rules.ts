// What `JarInputStream` and `JarFile` have in common.
import { outputLimitError } from '../inflate/errors.js';
import { limitOf } from '../inflate/options.js';
import { ByteArrayInputStream } from '../io/byte-array-input-stream.js';
import { UnsupportedOperationException } from '../io/exceptions.js';
import type { InputStream } from '../io/input-stream.js';
import type { ZipOptions } from '../zip/reading/options.js';
import type { Manifest } from './manifest.js';

export const META_DIRECTORY = 'META-INF/';
export const MANIFEST_NAME = 'META-INF/MANIFEST.MF';

/** The manifest is loaded unasked, so it has a limit even when `maxOutputBytes` gives none. */
const MAX_MANIFEST_SIZE = 16_000_000;

/** To pass a request for verification in silence would be worse than to refuse it. */
export function refuseToVerify(verify: unknown, options: object | null | undefined): void {
  if (verify === true || (options as { verify?: unknown } | undefined)?.verify) {
    throw new UnsupportedOperationException('Jar signatures are not checked: leave out verify, or pass false');
  }
}

export function manifestLimitOf(options: ZipOptions | null | undefined): number {
  return limitOf(options, MAX_MANIFEST_SIZE);
}

/** Reads all of the entry before it parses, so that damage to it is reported as such, and not as bad syntax. */
export function readManifestEntry(manifest: Manifest, entry: InputStream, limit: number): void {
  const bytes = entry.readNBytes(Math.min(limit + 1, Number.MAX_SAFE_INTEGER));
  if (bytes.length > limit) throw outputLimitError(limit);
  manifest.read(new ByteArrayInputStream(bytes));
}
