import { IllegalStateException } from './exceptions.js';

/** More nested calls on one stream than a program makes on purpose, and fewer than overflow any engine's stack. */
const MAX_DISPATCH_DEPTH = 200;

/**
 * Java's `super.read(…)` ported word for word comes back to the subclass's `readRange` without end.
 * This turns the stack overflow into advice.
 */
export function checkDispatchDepth(depth: number, method: 'read' | 'write'): void {
  if (depth >= MAX_DISPATCH_DEPTH) {
    throw new IllegalStateException(
      `${method}() calls itself without end: override ${method}One() or ${method}Range(), and in them call ` +
        `super.${method}One() or super.${method}Range(), not super.${method}()`,
    );
  }
}
