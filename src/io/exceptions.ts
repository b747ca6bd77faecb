/** The root of Java's exception hierarchy. Java's null message is `''`. */
export class Exception extends Error {
  /**
   * Spelled out in each class, because a minifier renames classes.
   * @internal
   */
  static simpleName = 'Exception';

  constructor(message?: string | null, cause?: unknown) {
    super(message ?? '', cause == null ? undefined : { cause });
  }

  /** Java's simple class name. An accessor, so that it is in place when the engine writes the stack trace. */
  override get name(): string {
    const type = this.constructor as typeof Exception;
    return Object.hasOwn(type, 'simpleName') ? type.simpleName : type.name;
  }

  override set name(value: string) {
    Object.defineProperty(this, 'name', { value, writable: true, configurable: true });
  }

  /** The same as `message`. */
  getMessage(): string {
    return this.message;
  }

  /** What caused this exception, or `null`. */
  getCause(): unknown {
    return this.cause ?? null;
  }
}

/** A mistake in the calling program, as opposed to bad data or a failing source. */
export class RuntimeException extends Exception {
  /** @internal */
  static override simpleName = 'RuntimeException';
}

/** Reading or writing failed. Every stream error about data or a source is one of these. */
export class IOException extends Exception {
  /** @internal */
  static override simpleName = 'IOException';
}

/** The input ended where more was needed. */
export class EOFException extends IOException {
  /** @internal */
  static override simpleName = 'EOFException';
}

/** The compressed data, or the gzip or zip structure round it, is damaged. */
export class ZipException extends IOException {
  /** @internal */
  static override simpleName = 'ZipException';
}

/** The output is longer than `maxOutputBytes`, or than the array given as `into`. */
export class OutputLimitException extends IOException {
  /** @internal */
  static override simpleName = 'OutputLimitException';
}

/** A transfer was aborted while this call waited. */
export class InterruptedIOException extends IOException {
  /** @internal */
  static override simpleName = 'InterruptedIOException';
}

/** A file could not be opened. */
export class FileNotFoundException extends IOException {
  /** @internal */
  static override simpleName = 'FileNotFoundException';
}

/** Bytes are not valid modified UTF-8. */
export class UTFDataFormatException extends IOException {
  /** @internal */
  static override simpleName = 'UTFDataFormatException';
}

/** A charset name is not known. */
export class UnsupportedEncodingException extends IOException {
  /** @internal */
  static override simpleName = 'UnsupportedEncodingException';
}

/** An `Inflater` met damaged data. As in Java, this is not an `IOException`. */
export class DataFormatException extends Exception {
  /** @internal */
  static override simpleName = 'DataFormatException';
}

/** An argument or option has a value that is not allowed. */
export class IllegalArgumentException extends RuntimeException {
  /** @internal */
  static override simpleName = 'IllegalArgumentException';
}

/** The object cannot take this call in its present state. */
export class IllegalStateException extends RuntimeException {
  /** @internal */
  static override simpleName = 'IllegalStateException';
}

/** An offset and length do not lie inside the array. */
export class IndexOutOfBoundsException extends RuntimeException {
  /** @internal */
  static override simpleName = 'IndexOutOfBoundsException';
}

/** The `IndexOutOfBoundsException` of `Inflater` and the checksums. */
export class ArrayIndexOutOfBoundsException extends IndexOutOfBoundsException {
  /** @internal */
  static override simpleName = 'ArrayIndexOutOfBoundsException';
}

/** `null` was given where an object is needed. */
export class NullPointerException extends RuntimeException {
  /** @internal */
  static override simpleName = 'NullPointerException';
}

/** An enumeration has no more elements. */
export class NoSuchElementException extends RuntimeException {
  /** @internal */
  static override simpleName = 'NoSuchElementException';
}

/** The operation exists in Java but not here. */
export class UnsupportedOperationException extends RuntimeException {
  /** @internal */
  static override simpleName = 'UnsupportedOperationException';
}
