import { ZipException } from '../io/exceptions.js';

/** `java.util.jar.JarException`, for ported code to throw and catch. Nothing here throws one. */
export class JarException extends ZipException {
  /** @internal */
  override get name(): string {
    return 'JarException';
  }
}
