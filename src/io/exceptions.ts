/** The root of Java's exception hierarchy. Java's null message is `''`. */
export class Exception extends Error {
  /** Takes its message from `cause`. */
  constructor(cause: unknown);
  constructor(message?: string | null, cause?: unknown);
  constructor(message?: unknown, cause: unknown = message && typeof message === 'object' ? message : undefined) {
    super((message ?? '') as string, cause === undefined ? cause : { cause });
    // A user's subclass goes by its own name. It is writable, as on any error.
    const value = Object.hasOwn(new.target.prototype, 'name') ? this.name : new.target.name;
    Object.defineProperty(this, 'name', { value, writable: true, configurable: true });
  }

  /**
   * Java's simple class name. Each class spells it out, because a minifier renames classes, and in an accessor, so that
   * it is in place when the engine writes the stack trace.
   * @internal
   */
  override get name(): string {
    return 'Exception';
  }

  /** The same as `message`. */
  getMessage(): string {
    return this.message;
  }

  /** What caused this exception, or `null`. */
  getCause(): unknown {
    return this.cause ?? null;
  }

  /** Sets the cause, if neither the constructor nor an earlier call has. */
  initCause(cause: unknown): this {
    if ('cause' in (this as Error)) throw new IllegalStateException(`Can't overwrite cause with ${cause ?? 'a null'}`);
    if (cause === this) throw new IllegalArgumentException('Self-causation not permitted');
    this.cause = cause;
    return this;
  }
}

/** A mistake in the calling program, as opposed to bad data or a failing source. */
export class RuntimeException extends Exception {
  /** @internal */
  override get name(): string {
    return 'RuntimeException';
  }
}

/** Reading or writing failed. Every stream error about data or a source is one of these. */
export class IOException extends Exception {
  /** @internal */
  override get name(): string {
    return 'IOException';
  }
}

/** The input ended where more was needed. */
export class EOFException extends IOException {
  /** @internal */
  override get name(): string {
    return 'EOFException';
  }
}

/** The compressed data, or the gzip or zip structure round it, is damaged. */
export class ZipException extends IOException {
  /** @internal */
  override get name(): string {
    return 'ZipException';
  }
}

/** The output is longer than `maxOutputBytes`, or than the array given as `into`. */
export class OutputLimitException extends IOException {
  /** @internal */
  override get name(): string {
    return 'OutputLimitException';
  }
}

/** A transfer was aborted while this call waited. */
export class InterruptedIOException extends IOException {
  /** @internal */
  override get name(): string {
    return 'InterruptedIOException';
  }
}

/** A file could not be opened. */
export class FileNotFoundException extends IOException {
  /** @internal */
  override get name(): string {
    return 'FileNotFoundException';
  }
}

/** Bytes are not valid modified UTF-8. */
export class UTFDataFormatException extends IOException {
  /** @internal */
  override get name(): string {
    return 'UTFDataFormatException';
  }
}

/** A charset name is not known. */
export class UnsupportedEncodingException extends IOException {
  /** @internal */
  override get name(): string {
    return 'UnsupportedEncodingException';
  }
}

/** An `Inflater` met damaged data. As in Java, this is not an `IOException`. */
export class DataFormatException extends Exception {
  /** @internal */
  override get name(): string {
    return 'DataFormatException';
  }
}

/** An argument or option has a value that is not allowed. */
export class IllegalArgumentException extends RuntimeException {
  /** @internal */
  override get name(): string {
    return 'IllegalArgumentException';
  }
}

/** The object cannot take this call in its present state. */
export class IllegalStateException extends RuntimeException {
  /** @internal */
  override get name(): string {
    return 'IllegalStateException';
  }
}

/** An offset and length do not lie inside the array. */
export class IndexOutOfBoundsException extends RuntimeException {
  /** @internal */
  override get name(): string {
    return 'IndexOutOfBoundsException';
  }
}

/** The `IndexOutOfBoundsException` of `Inflater` and the checksums. */
export class ArrayIndexOutOfBoundsException extends IndexOutOfBoundsException {
  /** @internal */
  override get name(): string {
    return 'ArrayIndexOutOfBoundsException';
  }
}

/** `null` was given where an object is needed. */
export class NullPointerException extends RuntimeException {
  /** @internal */
  override get name(): string {
    return 'NullPointerException';
  }
}

/** An enumeration has no more elements. */
export class NoSuchElementException extends RuntimeException {
  /** @internal */
  override get name(): string {
    return 'NoSuchElementException';
  }
}

/** The operation exists in Java but not here. */
export class UnsupportedOperationException extends RuntimeException {
  /** @internal */
  override get name(): string {
    return 'UnsupportedOperationException';
  }
}

/** Carries an `IOException` through code that expects none. */
export class UncheckedIOException extends RuntimeException {
  /** Takes its message from `cause`. */
  constructor(cause: IOException);
  constructor(message: string | null, cause: IOException);
  constructor(message: string | IOException | null, cause?: IOException) {
    super(message as string, cause);
    if (this.cause == null) throw new NullPointerException();
  }

  override getCause(): IOException {
    return this.cause as IOException;
  }

  /** @internal */
  override get name(): string {
    return 'UncheckedIOException';
  }
}

/** A `ByteBuffer` has fewer bytes left than a relative `get` needs. */
export class BufferUnderflowException extends RuntimeException {
  /** @internal */
  override get name(): string {
    return 'BufferUnderflowException';
  }
}

/** A `ByteBuffer` has less space left than a relative `put` needs. */
export class BufferOverflowException extends RuntimeException {
  /** @internal */
  override get name(): string {
    return 'BufferOverflowException';
  }
}

/** A read-only `ByteBuffer` was to be changed, or asked for its array. */
export class ReadOnlyBufferException extends UnsupportedOperationException {
  /** @internal */
  override get name(): string {
    return 'ReadOnlyBufferException';
  }
}

/** A `ByteBuffer` was reset without a mark. */
export class InvalidMarkException extends IllegalStateException {
  /** @internal */
  override get name(): string {
    return 'InvalidMarkException';
  }
}
