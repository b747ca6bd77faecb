import { decodeReplacing } from '../io/text/charset.js';
import { encodeLatin1 } from '../io/text/encode-utf8.js';
import { UTF_8 } from '../io/text/utf8.js';
import { joinText, stringOf } from '../io/text/chars.js';
import { IOException, OutputLimitException } from '../io/exceptions.js';
import type { InputStream } from '../io/input-stream.js';
import { isAttributeName } from './attribute-name.js';
import { Attributes } from './attributes.js';
import { LongNameGuard } from '../zip/name-map.js';

/** The longest line that the JDK reads, with its first line-ending byte. The JAR specification allows only 72. */
const MAX_LINE_LENGTH = 512;
/** Each takes some 300 bytes of memory, and can take two in a jar. A signed jar has up to three for an entry. */
const MAX_SECTIONS_AND_ATTRIBUTES = 500_000;
const BUFFER_SIZE = 8192;
const SECTION_PREFIX = 'name: ';

/**
 * Parses a manifest. A long value is folded at any byte, even inside a character, so text is held as one character
 * for each byte until the value is whole.
 */
export class ManifestParser {
  readonly #source: InputStream;
  readonly #buffer = new Uint8Array(BUFFER_SIZE);
  /** `#text[#position…]` has been read from the source and not parsed. */
  #text = '';
  #position = 0;
  #hasSourceEnded = false;
  #lineNumber = 0;
  #itemCount = 0;
  readonly #longNames = new LongNameGuard();

  constructor(source: InputStream) {
    this.#source = source;
  }

  /** Adds what the manifest holds to `main` and `sections`. */
  read(main: Attributes, sections: Map<string, Attributes>): void {
    this.#readAttributes(main);
    for (let name; (name = this.#readSectionName()) !== null;) {
      this.#countItem();
      if (!this.#longNames.admits(name)) throw this.#error('too many very long section names');
      const section = sections.get(name) ?? new Attributes();
      sections.set(name, section);
      this.#readAttributes(section);
    }
  }

  /** Reads up to an empty line or the end. */
  #readAttributes(attributes: Attributes): void {
    for (let line; (line = this.#readLine('line too long'));) {
      if (line.startsWith(' ')) throw this.#error('misplaced continuation line');
      const colon = line.indexOf(':');
      if (colon === -1 || line[colon + 1] !== ' ') throw this.#error('invalid header field');
      const name = decode(line.slice(0, colon));
      const value = this.#unfold(line.slice(colon + 2), 'line too long');
      if (value === null) return;
      if (!isAttributeName(name)) throw this.#error(`invalid header field name: ${name}`);
      this.#countItem();
      attributes.putValue(name, value);
    }
  }

  #countItem(): void {
    if (++this.#itemCount <= MAX_SECTIONS_AND_ATTRIBUTES) return;
    throw new OutputLimitException(`The manifest has more than ${MAX_SECTIONS_AND_ATTRIBUTES} sections and attributes`);
  }

  #readSectionName(): string | null {
    let line;
    do line = this.#readLine('manifest line too long');
    while (line === '');
    if (line === null) return null;
    if (line.slice(0, SECTION_PREFIX.length).toLowerCase() !== SECTION_PREFIX) {
      throw this.#error('invalid manifest format');
    }
    return this.#unfold(line.slice(SECTION_PREFIX.length), 'manifest line too long');
  }

  /** Adds the lines that continue a value, and decodes it. Returns `null` if the last of them is cut short. */
  #unfold(value: string, tooLong: string): string | null {
    while (this.#lookAhead(1) === ' ') {
      const line = this.#readLine(tooLong);
      if (line === null) return null;
      value = joinText(value, line.slice(1));
    }
    return decode(value);
  }

  /** The next line without its CR, LF or CRLF, or `null`. As in Java, a last line that has none is dropped. */
  #readLine(tooLong: string): string | null {
    const ahead = this.#lookAhead(MAX_LINE_LENGTH + 1);
    const length = ahead.search(/[\r\n]|$/);
    this.#lineNumber++;
    if (length >= MAX_LINE_LENGTH) throw this.#error(tooLong);
    if (length === ahead.length) {
      this.#position += length;
      return null;
    }
    this.#position += length + (ahead.startsWith('\r\n', length) ? 2 : 1);
    return ahead.slice(0, length);
  }

  /** The next `length` bytes, or as many as there are. */
  #lookAhead(length: number): string {
    while (this.#text.length - this.#position < length && !this.#hasSourceEnded) {
      const count = this.#source.read(this.#buffer, 0, BUFFER_SIZE);
      this.#hasSourceEnded = count === -1;
      this.#text = this.#text.slice(this.#position) + stringOf(this.#buffer.subarray(0, Math.max(count, 0)));
      this.#position = 0;
    }
    return this.#text.slice(this.#position, this.#position + length);
  }

  #error(problem: string): IOException {
    return new IOException(`${problem} (line ${this.#lineNumber})`);
  }
}

function decode(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? decodeReplacing(encodeLatin1(bytes), UTF_8) : bytes;
}
