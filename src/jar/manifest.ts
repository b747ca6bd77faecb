import { requireInputStream, requireNonNull, requireOutputStream } from '../io/arguments.js';
import type { InputStream } from '../io/input-stream.js';
import type { OutputStream } from '../io/output-stream.js';
import { hashOf, stringOf } from '../io/text/chars.js';
import { encodeLatin1, encodeUtf8 } from '../io/text/encode-utf8.js';
import { Name } from './attribute-name.js';
import { Attributes } from './attributes.js';
import { ManifestParser } from './manifest-parser.js';

/** The most bytes in a line that is written, less its CRLF. */
const LINE_LENGTH = 72;

/** A jar's `META-INF/MANIFEST.MF`: main attributes, and a section for any entry. It is `java.util.jar.Manifest`. */
export class Manifest {
  readonly #main = new Attributes();
  readonly #sections = new Map<string, Attributes>();

  /**
   * An empty manifest, one read from a stream, or a copy of another, which shares its sections' `Attributes`.
   * @throws IOException if the text is malformed. The message gives the line.
   */
  constructor(from?: InputStream | Manifest) {
    if (from instanceof Manifest) {
      this.#main.putAll(from.getMainAttributes());
      this.#sections = new Map(from.getEntries());
    } else if (from !== undefined) {
      this.#read(from);
    }
  }

  /** The attributes of the jar as a whole. */
  getMainAttributes(): Attributes {
    return this.#main;
  }

  /** The sections, by entry name. Changing the map changes the manifest. */
  getEntries(): Map<string, Attributes> {
    return this.#sections;
  }

  /** The section for an entry, or `null`. */
  getAttributes(name: string): Attributes | null {
    return this.getEntries().get(name) ?? null;
  }

  /** Removes the main attributes and all sections. */
  clear(): void {
    this.#main.clear();
    this.#sections.clear();
  }

  /** Reads a stream to its end, and merges what it holds into this manifest. */
  read(source: InputStream): void {
    this.#read(source);
  }

  #read(source: InputStream): void {
    new ManifestParser(requireInputStream(source)).read(this.#main, this.#sections);
  }

  /** Writes the manifest. As in Java, the main attributes are left out unless they include a version. */
  write(out: OutputStream): void {
    requireOutputStream(out);
    const main = this.#main;
    const version = [Name.MANIFEST_VERSION, Name.SIGNATURE_VERSION].find((name) => main.get(name) !== null);
    const others = main.entrySet().filter(([name]) => !version?.equals(name));
    writeSection(out, version ? [[version, main.get(version)], ...others] : []);
    for (const [name, attributes] of this.#sections) writeSection(out, [['Name', name], ...attributes]);
    out.flush();
  }

  /** Whether `other` has the same main attributes and sections. */
  equals(other: unknown): boolean {
    if (!(other instanceof Manifest) || other.#sections.size !== this.#sections.size) return false;
    return (
      this.#main.equals(other.#main) &&
      [...this.#sections].every(([name, attributes]) => attributes.equals(other.#sections.get(name)))
    );
  }

  /** Java's hash of the main attributes and sections. */
  hashCode(): number {
    let hash = this.#main.hashCode();
    for (const [name, attributes] of this.#sections) hash = (hash + (hashOf(name) ^ attributes.hashCode())) | 0;
    return hash;
  }

  /** The same as `new Manifest(this)`. */
  clone(): Manifest {
    return new Manifest(this);
  }
}

function writeSection(out: OutputStream, pairs: [Name | string, string | null][]): void {
  const lines = pairs.map(([name, value]) => fold(utf8ByteString(`${requireNonNull(name)}: ${value}`)));
  const bytes = encodeLatin1(`${lines.join('')}\r\n`);
  out.write(bytes, 0, bytes.length);
}

/** A character for each byte of UTF-8. As in Java, a lone surrogate becomes `?`. */
function utf8ByteString(text: string): string {
  return stringOf(encodeUtf8(text.replace(/\p{Surrogate}/gu, '?')));
}

/** Breaks a line by bytes. Each further piece starts with a space. */
function fold(line: string): string {
  let folded = line.slice(0, LINE_LENGTH);
  for (let start = LINE_LENGTH; start < line.length; start += LINE_LENGTH - 1) {
    folded += `\r\n ${line.slice(start, start + LINE_LENGTH - 1)}`;
  }
  return `${folded}\r\n`;
}
