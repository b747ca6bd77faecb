import { typeName } from '../io/arguments.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import { hashOf } from '../io/text/chars.js';
import { checkName } from '../zip/zip-entry.js';

/** A name must leave room for ": " in a line of 72 bytes. */
export function isAttributeName(name: string): boolean {
  return /^[\w-]{1,70}$/.test(name);
}

/**
 * The name of a manifest attribute, in which case does not matter: `java.util.jar.Attributes.Name`.
 * The class is `Attributes.Name` here too: `AttributeName` is only its type.
 */
export class Name {
  /** `Manifest-Version` */
  static readonly MANIFEST_VERSION = /* @__PURE__ */ new Name('Manifest-Version');
  /** `Signature-Version` */
  static readonly SIGNATURE_VERSION = /* @__PURE__ */ new Name('Signature-Version');
  /** `Content-Type` */
  static readonly CONTENT_TYPE = /* @__PURE__ */ new Name('Content-Type');
  /** `Class-Path` */
  static readonly CLASS_PATH = /* @__PURE__ */ new Name('Class-Path');
  /** `Main-Class` */
  static readonly MAIN_CLASS = /* @__PURE__ */ new Name('Main-Class');
  /** `Sealed` */
  static readonly SEALED = /* @__PURE__ */ new Name('Sealed');
  /** `Extension-List` */
  static readonly EXTENSION_LIST = /* @__PURE__ */ new Name('Extension-List');
  /** `Extension-Name` */
  static readonly EXTENSION_NAME = /* @__PURE__ */ new Name('Extension-Name');
  /** `Extension-Installation` */
  static readonly EXTENSION_INSTALLATION = /* @__PURE__ */ new Name('Extension-Installation');
  /** `Implementation-Title` */
  static readonly IMPLEMENTATION_TITLE = /* @__PURE__ */ new Name('Implementation-Title');
  /** `Implementation-Version` */
  static readonly IMPLEMENTATION_VERSION = /* @__PURE__ */ new Name('Implementation-Version');
  /** `Implementation-Vendor` */
  static readonly IMPLEMENTATION_VENDOR = /* @__PURE__ */ new Name('Implementation-Vendor');
  /** `Implementation-Vendor-Id` */
  static readonly IMPLEMENTATION_VENDOR_ID = /* @__PURE__ */ new Name('Implementation-Vendor-Id');
  /** `Implementation-URL` */
  static readonly IMPLEMENTATION_URL = /* @__PURE__ */ new Name('Implementation-URL');
  /** `Specification-Title` */
  static readonly SPECIFICATION_TITLE = /* @__PURE__ */ new Name('Specification-Title');
  /** `Specification-Version` */
  static readonly SPECIFICATION_VERSION = /* @__PURE__ */ new Name('Specification-Version');
  /** `Specification-Vendor` */
  static readonly SPECIFICATION_VENDOR = /* @__PURE__ */ new Name('Specification-Vendor');
  /** `Multi-Release` */
  static readonly MULTI_RELEASE = /* @__PURE__ */ new Name('Multi-Release');

  readonly #name: string;

  /** @throws IllegalArgumentException unless `name` is 1 to 70 ASCII letters, digits, `_` and `-`. */
  constructor(name: string) {
    if (!isAttributeName(checkName(name))) throw new IllegalArgumentException(name);
    this.#name = name;
  }

  /** Whether `other` is the same name, in any case. */
  equals(other: unknown): boolean {
    return other instanceof Name && keyOf(other) === keyOf(this);
  }

  /** Java's hash, which is the same in any case. */
  hashCode(): number {
    return hashOf(keyOf(this));
  }

  /** The name as it was spelled. */
  toString(): string {
    return this.#name;
  }
}

function keyOf(name: Name): string {
  return name.toString().toUpperCase();
}

/** A `Map` that compares names as Java's would: by `equals`. It keeps the first spelling of each, and takes `null`s. */
export class AttributeMap extends Map<Name, string> {
  /** Made late, since a manifest may have very many sections. */
  #spellings: Map<string, Name> | undefined;

  #find(name: Name): Name {
    return (name instanceof Name && this.#spellings?.get(keyOf(name))) || name;
  }

  override get(name: Name): string | undefined {
    return super.get(this.#find(name));
  }

  override has(name: Name): boolean {
    return super.has(this.#find(name));
  }

  override set(name: Name, value: string): this {
    if (typeof value !== 'string' && value !== null) throw new TypeError(`Expected a string, got ${typeName(value)}`);
    if (name === null) return super.set(name, value);
    if (!(name instanceof Name)) throw new TypeError('Expected an Attributes.Name: for a string, use putValue()');
    const first = this.#find(name);
    this.#spellings ??= new Map();
    this.#spellings.set(keyOf(first), first);
    return super.set(first, value);
  }

  override delete(name: Name): boolean {
    const wasThere = super.delete(this.#find(name));
    if (wasThere && name !== null) this.#spellings?.delete(keyOf(name));
    return wasThere;
  }

  override clear(): void {
    super.clear();
    this.#spellings = undefined;
  }
}
