import { isCount, requireNonNull, typeName } from '../io/arguments.js';
import { IllegalArgumentException } from '../io/exceptions.js';
import { hashOf } from '../io/text/chars.js';
import { Name as AttributeName, AttributeMap } from './attribute-name.js';

/** The `Name: value` pairs of one section of a manifest, in their order: `java.util.jar.Attributes`. */
export class Attributes implements Iterable<[AttributeName, string]> {
  /** The class of the keys, which also holds the standard ones. */
  static readonly Name = AttributeName;

  /** The pairs. Its keys are compared without regard to case. */
  protected map: Map<AttributeName, string> = new AttributeMap();

  /** An empty section, or a copy of another. A number is Java's initial capacity, and has no effect. */
  constructor(from: Attributes | number = 0) {
    if (typeof from !== 'number') for (const [name, value] of requireNonNull(from)) this.map.set(name, value);
    else if (!isCount(from)) throw new IllegalArgumentException(`Negative number of mappings: ${from}`);
  }

  /** The value of an attribute, or `null`. As in Java, a string finds nothing here: use {@link getValue}. */
  get(name: AttributeName): string | null {
    return this.map.get(name) ?? null;
  }

  /**
   * The value of an attribute, whatever the case of its name, or `null`.
   * @throws IllegalArgumentException if the string cannot be a name.
   */
  getValue(name: string | AttributeName): string | null {
    return this.get(name instanceof AttributeName ? name : new AttributeName(name));
  }

  /** The value of an attribute, or `fallback`. */
  getOrDefault<Fallback>(name: AttributeName, fallback: Fallback): string | Fallback {
    return this.containsKey(name) ? (this.get(name) as string) : fallback;
  }

  /**
   * Sets an attribute, and returns its old value or `null`.
   * @throws TypeError if the name or the value is of another type. As in Java, either may be `null`.
   */
  put(name: AttributeName, value: string): string | null {
    const old = this.map.get(name) ?? null;
    this.map.set(name, value);
    return old;
  }

  /** {@link put}, with the name as a string. */
  putValue(name: string, value: string): string | null {
    return this.put(new AttributeName(name), value);
  }

  /** Sets an attribute unless it has a value, and returns that value or `null`. */
  putIfAbsent(name: AttributeName, value: string): string | null {
    return this.get(name) ?? this.put(name, value);
  }

  /**
   * Sets all the attributes of another section.
   * @throws TypeError for anything but an `Attributes`: as in Java, a `Map` will not do.
   */
  putAll(other: Attributes): void {
    if (!(other instanceof Attributes)) throw new TypeError(`Expected an Attributes, got ${typeName(other)}`);
    for (const [name, value] of other) this.put(name, value);
  }

  /** Removes an attribute, and returns its value or `null`. */
  remove(name: AttributeName): string | null {
    const old = this.map.get(name) ?? null;
    this.map.delete(name);
    return old;
  }

  /** Removes all attributes. */
  clear(): void {
    this.map.clear();
  }

  /** Whether there is an attribute of this name. */
  containsKey(name: AttributeName): boolean {
    return this.map.has(name);
  }

  /** Whether any attribute has this value. */
  containsValue(value: string): boolean {
    return this.values().includes(value);
  }

  /** The number of attributes. */
  size(): number {
    return this.map.size;
  }

  /** Whether there are no attributes. */
  isEmpty(): boolean {
    return this.map.size === 0;
  }

  /** A copy of the names. */
  keySet(): AttributeName[] {
    return [...this.map.keys()];
  }

  /** A copy of the values. */
  values(): string[] {
    return [...this.map.values()];
  }

  /** A copy of the pairs. */
  entrySet(): [AttributeName, string][] {
    return [...this.map];
  }

  /** Calls `action` for each pair. The name comes first, as in Java and unlike in JavaScript's `Map`. */
  forEach(action: (name: AttributeName, value: string) => void): void {
    requireNonNull(action);
    for (const [name, value] of this) action(name, value);
  }

  /** The pairs, as `[name, value]`. */
  [Symbol.iterator](): Iterator<[AttributeName, string]> {
    return this.map.entries();
  }

  /** Whether `other` has the same pairs, in any order. */
  equals(other: unknown): boolean {
    if (!(other instanceof Attributes) || other.size() !== this.size()) return false;
    return this.entrySet().every(([name, value]) => other.map.get(name) === value);
  }

  /** Java's hash of the pairs. */
  hashCode(): number {
    return this.entrySet().reduce(
      (sum, [name, value]) => (sum + ((name?.hashCode() ?? 0) ^ hashOf(value ?? ''))) | 0,
      0,
    );
  }

  /** A copy. */
  clone(): Attributes {
    return new Attributes(this);
  }
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to make `Attributes.Name` a type too
export declare namespace Attributes {
  /** The name of an attribute. */
  export type Name = AttributeName;
}
